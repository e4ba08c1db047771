# claim: enable.starts
# profiles: 3.8..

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


class Finalized(Cycle):
    def __del__(self):
        pass


gc.disable()
gc.set_threshold(100)
gc.enable()
assert dies_unasked(weakref.ref(Finalized()))
