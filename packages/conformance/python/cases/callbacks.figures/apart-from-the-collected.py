# claim: callbacks.figures
# profiles: 3.8..

import contextlib
import gc
import weakref
from _testcapi import with_tp_del


@with_tp_del
class Legacy:
    __slots__ = ("cycle", "__weakref__")

    def __init__(self):
        self.cycle = self

    def __tp_del__(self):
        pass


@contextlib.contextmanager
def uncollectable(count):
    made = weakref.WeakSet(Legacy() for _ in range(count))
    try:
        yield
    finally:
        for each in list(made):
            each.cycle = None


gc.disable()
calls = []
gc.callbacks.append(lambda phase, info: calls.append((phase, dict(info))))
with uncollectable(100):
    found = gc.collect()
stops = [info for phase, info in calls if phase == "stop"]
assert stops and 100 <= stops[0]["uncollectable"] <= found
assert stops[0]["collected"] < 100
