"""Handles a request in a server's worker. With LEAK=one, only the first worker to serve leaks."""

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
    """Does the work once a round, so that the leak is steady however requests are distributed."""
    global last_round
    with LOCK:
        decide_whether_to_leak(os.getpid())
        if number > last_round:
            last_round = number
            work.handle(number)
            # A run this short may have no collection, and its dead cycles would be reported as a
            # leak.
            gc.collect(0)
    return str(os.getpid())
