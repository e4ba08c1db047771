# claim: garbage.legacy
# profiles: 3.8.. except 3.14
# contradiction: CPython 3.14.2 spends some increments on marking, and then collects and counts
#   nothing.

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


def collect_automatically():
    gc.set_threshold(100)
    gc.enable()
    return [[] for _ in range(10000)]


gc.disable()
with uncollectable(5):
    collect_automatically()
    assert len(gc.garbage) >= 5
