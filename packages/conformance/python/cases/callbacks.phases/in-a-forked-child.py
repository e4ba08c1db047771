# claim: callbacks.phases
# profiles: 3.8..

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


def is_called():
    gc.collect()
    return phases == ["start", "stop"]


phases = []
gc.disable()
gc.callbacks.append(lambda phase, info: phases.append(phase))
assert holds_in_a_child(is_called)
