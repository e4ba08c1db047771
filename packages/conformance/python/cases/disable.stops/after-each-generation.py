# claim: disable.stops
# profiles: 2.7..

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


gc.set_threshold(100)
gc.disable()
for generation in (0, 1, 2):
    gc.collect(generation)
    watched = weakref.ref(Cycle())
    kept = [[] for _ in range(5000)]
    assert watched() is not None, generation
    del kept
