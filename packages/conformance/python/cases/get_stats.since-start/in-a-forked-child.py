# claim: get_stats.since-start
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


gc.collect()
collections = gc.get_stats()[2]["collections"]
assert holds_in_a_child(lambda: gc.get_stats()[2]["collections"] >= collections)
