# claim: debug.uncollectable
# profiles: 3.8..

import contextlib
import gc
import io
import sys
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
sys.stdout, sys.stderr = io.StringIO(), io.StringIO()
gc.set_debug(gc.DEBUG_UNCOLLECTABLE)
with uncollectable(5):
    gc.collect(0)
assert sys.stderr.getvalue()
