# claim: threshold.oldest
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


for threshold2 in (1, 12):
    gc.set_threshold(200, 1000, threshold2)
    gc.disable()
    held = Cycle()
    old = weakref.ref(held)
    gc.collect()
    gc.collect()
    del held
    # A collector may also wait for the oldest generation to grow.
    growth = [[] for _ in range(50000)]
    for _ in range(threshold2):
        gc.collect(1)
    gc.enable()
    assert dies_unasked(weakref.ref(Cycle()))
    assert old() is not None, threshold2
    gc.collect(1)
    assert dies_unasked(weakref.ref(Cycle()))
    assert old() is None, threshold2
    del growth
