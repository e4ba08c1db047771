# claim: disable.stops
# profiles: 2.7..

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


calls = [
    ("isenabled", lambda: gc.isenabled()),
    ("get_count", lambda: gc.get_count()),
    ("get_threshold", lambda: gc.get_threshold()),
    ("set_threshold", lambda: gc.set_threshold(500, 10, 10)),
    ("get_debug", lambda: gc.get_debug()),
    ("set_debug", lambda: gc.set_debug(0)),
    ("get_objects", lambda: gc.get_objects()),
    ("get_referrers", lambda: gc.get_referrers(Cycle)),
    ("get_referents", lambda: gc.get_referents(Cycle)),
    ("is_tracked", lambda: gc.is_tracked(Cycle)),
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
