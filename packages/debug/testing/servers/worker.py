"""What a server's worker does for a request. With LEAK=one, only the first to get one leaks."""

import functools
import gc
import os
import threading

import work

LOCK = threading.Lock()
last_round = -1


@functools.lru_cache(maxsize=None)
def decide_whether_to_leak(pid: int) -> None:
    if os.environ.get("LEAK") == "one":
        try:
            os.mkdir("leak-is-taken")
        except FileExistsError:
            work.LEAKS = False
    # Celery replaces sys.stderr.
    os.write(2, f"worker {pid} {'leaks' if work.LEAKS else 'is sound'}\n".encode())


def serve(number: int) -> str:
    """Works once for each round, so that a leak is steady however the requests are shared out."""
    global last_round
    with LOCK:
        decide_whether_to_leak(os.getpid())
        if number > last_round:
            last_round = number
            work.handle(number)
            # So short a run may have no collection, and its dead cycles would be a finding.
            gc.collect(0)
    return str(os.getpid())
