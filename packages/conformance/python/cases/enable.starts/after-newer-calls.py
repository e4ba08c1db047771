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


calls = [
    ("get_stats", lambda: gc.get_stats()),
    ("get_freeze_count", lambda: gc.get_freeze_count()),
    ("freeze", lambda: gc.freeze()),
    ("unfreeze", lambda: gc.unfreeze()),
]
gc.enable()
for name, call in calls:
    call()
    assert dies_unasked(weakref.ref(Cycle())), name
