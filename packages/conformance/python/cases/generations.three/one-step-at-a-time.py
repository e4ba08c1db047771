# claim: generations.three
# profiles: 2.7.. except 3.13 3.14

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


def dies_unasked(watched):
    kept = []
    while len(kept) < 200000:
        if watched() is None:
            return True
        kept.append([None] * 60)
    return False


gc.collect()
held = Cycle()
survivor = weakref.ref(held)
gc.collect(0)
del held
gc.set_threshold(100, 1, 10 ** 6)
assert dies_unasked(survivor)
