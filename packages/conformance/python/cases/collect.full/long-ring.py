# claim: collect.full
# profiles: 2.7..

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


first = last = Cycle()
for _ in range(10000):
    last.following = Cycle()
    last = last.following
last.following = first
watched = weakref.ref(first)
del first, last
gc.collect()
assert watched() is None
