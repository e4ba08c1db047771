# claim: enable.starts
# profiles: 2.7..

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


gc.enable()
gc.enable()
assert dies_unasked(weakref.ref(Cycle()))
