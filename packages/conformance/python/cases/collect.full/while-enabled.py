# claim: collect.full
# profiles: 2.7..

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


gc.enable()
for survived in range(3):
    held = Cycle()
    watched = weakref.ref(held)
    for _ in range(survived):
        gc.collect()
    del held
    gc.collect()
    assert watched() is None, survived
