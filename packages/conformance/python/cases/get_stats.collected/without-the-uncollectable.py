# claim: get_stats.collected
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
gc.collect()
before = gc.get_stats()[2]["collected"]
with uncollectable(100):
    gc.collect()
    after = gc.get_stats()[2]["collected"]
assert after - before < 100
