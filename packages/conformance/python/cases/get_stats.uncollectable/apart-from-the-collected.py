# claim: get_stats.uncollectable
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
before = dict(gc.get_stats()[2])
with uncollectable(100):
    found = gc.collect()
    after = gc.get_stats()[2]
stuck = after["uncollectable"] - before["uncollectable"]
assert 100 <= stuck <= found
