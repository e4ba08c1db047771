# claim: disable.stops
# profiles: 2.7..

import gc
import os
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


def allocate():
    return [[] for _ in range(20000)]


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


gc.set_threshold(100)
gc.disable()
watched = weakref.ref(Cycle())
assert holds_in_a_child(lambda: allocate() and watched() is not None)
