# claim: collect.young
# profiles: 3.8.. except 3.13 3.14
# assumes: prompt-collection

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


gc.set_threshold(100, 1000, 1000)
held = Cycle()
survivor = weakref.ref(held)
kept = [Cycle() for _ in range(350)]
gc.disable()
del held
gc.collect(generation=0)
assert survivor() is not None
