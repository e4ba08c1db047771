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
gc.enable()
for name, call in calls:
    call()
    assert dies_unasked(weakref.ref(Cycle())), name
