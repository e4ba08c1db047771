# claim: debug.collectable
# profiles: 3.8..

import gc
import io
import sys
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


def allocate_until(is_done):
    kept = []
    for _ in range(600):
        kept.append([[None] * 6 for _ in range(1000)])
        if is_done():
            return True
    return False


gc.set_threshold(100, 2, 2)
for is_old in (False, True):
    held = Cycle()
    watched = weakref.ref(held)
    if is_old:
        gc.collect()
    stderr, sys.stderr = sys.stderr, io.StringIO()
    gc.set_debug(gc.DEBUG_COLLECTABLE)
    del held
    allocate_until(lambda: watched() is None)
    gc.set_debug(0)
    printed, sys.stderr = sys.stderr.getvalue(), stderr
    assert printed, is_old
