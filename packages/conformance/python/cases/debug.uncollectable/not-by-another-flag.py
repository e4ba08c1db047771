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
printed = []
for flags in (gc.DEBUG_COLLECTABLE, gc.DEBUG_COLLECTABLE | gc.DEBUG_UNCOLLECTABLE):
    gc.collect()
    sys.stderr = io.StringIO()
    with uncollectable(100):
        gc.set_debug(flags)
        gc.collect()
        gc.set_debug(0)
    printed.append(len(sys.stderr.getvalue()))
assert printed[1] > 2 * printed[0]
