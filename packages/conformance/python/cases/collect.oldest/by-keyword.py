# claim: collect.oldest
# profiles: 3.8..

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


gc.disable()
held = [Cycle()]
gc.collect(0)
gc.collect(1)
held.append(Cycle())
gc.collect(0)
held.append(Cycle())
old, middle, young = map(weakref.ref, held)
del held
gc.collect(generation=2)
assert young() is None
assert middle() is None
assert old() is None
