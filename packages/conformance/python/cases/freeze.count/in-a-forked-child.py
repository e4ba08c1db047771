# claim: freeze.count
# profiles: 3.8..

import gc
import os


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


held = allocate()
gc.freeze()
count = gc.get_freeze_count()
assert holds_in_a_child(lambda: len(held) <= gc.get_freeze_count() <= count)
