# claim: disable.stops
# profiles: 3.8..

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


calls = [
    ("get_stats", lambda: gc.get_stats()),
    ("get_freeze_count", lambda: gc.get_freeze_count()),
    ("freeze", lambda: gc.freeze()),
    ("unfreeze", lambda: gc.unfreeze()),
]
gc.set_threshold(500)
gc.disable()
for name, call in calls:
    made_before = weakref.ref(Cycle())
    call()
    made_after = weakref.ref(Cycle())
    kept = [[] for _ in range(5000)]
    assert made_before() is not None and made_after() is not None, name
    del kept
