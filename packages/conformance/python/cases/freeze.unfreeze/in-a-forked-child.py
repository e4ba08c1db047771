# claim: freeze.unfreeze
# profiles: 3.8..

import gc
import os
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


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


def frees_the_unfrozen():
    gc.unfreeze()
    gc.collect()
    return watched() is None


gc.disable()
gc.unfreeze()
watched = weakref.ref(Cycle())
gc.freeze()
assert holds_in_a_child(frees_the_unfrozen)
