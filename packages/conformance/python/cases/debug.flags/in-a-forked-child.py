# claim: debug.flags
# profiles: 2.7..

import gc
import os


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


gc.set_debug(gc.DEBUG_UNCOLLECTABLE)
gc.get_debug()
assert holds_in_a_child(lambda: gc.get_debug() == gc.DEBUG_UNCOLLECTABLE)
