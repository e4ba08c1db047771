# claim: freeze.ignored
# profiles: 3.8..

import gc
import os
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


def holds_in_a_child(check):
    try:
        pid = os.fork()
    except (AttributeError, OSError):
        raise SystemExit("skipped: needs os.fork")
    if pid == 0:
        try:
            os._exit(0 if check() else 1)
        finally:
            os._exit(2)
    return os.waitpid(pid, 0)[1] == 0


def spares_the_frozen():
    gc.enable()
    watched = weakref.ref(Cycle())
    allocate_until(lambda: watched() is None)
    gc.collect()
    return frozen() is not None


gc.disable()
frozen = weakref.ref(Cycle())
gc.freeze()
assert holds_in_a_child(spares_the_frozen)
