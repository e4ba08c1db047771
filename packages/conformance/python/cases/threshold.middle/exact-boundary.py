# claim: threshold.middle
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


for threshold1 in (0, 1, 4, 15):
    gc.set_threshold(200, threshold1, 1000)
    gc.collect()
    held = Cycle()
    survivor = weakref.ref(held)
    for _ in range(threshold1 + 1):
        assert dies_unasked(weakref.ref(Cycle()))
        held = None
    assert survivor() is not None, threshold1
    assert dies_unasked(weakref.ref(Cycle()))
    assert survivor() is None, threshold1
