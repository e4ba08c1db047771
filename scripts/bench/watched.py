"""Prints one figure of a program that is being watched: watched.py WORKLOAD"""

import gc
import json
import sys
import time
from typing import Callable, List

RECORD = {"id": 1, "tags": ["a", "b"], "rows": [{"x": i, "y": [i]} for i in range(50)]}


def requests() -> None:
    for _ in range(20):
        json.loads(json.dumps(RECORD))


def cycles() -> None:
    for _ in range(10_000):
        cycle: List[object] = []
        cycle.append(cycle)


def cost(work: Callable[[], None]) -> float:
    """Time with the callbacks over time without, in short turns, since the machine drifts."""
    callbacks, ratios = gc.callbacks[:], []
    for _ in range(1500):
        seconds = []
        for installed in (callbacks, callbacks[:0]):
            gc.callbacks[:] = installed
            start = time.thread_time()
            work()
            seconds.append(time.thread_time() - start)
        ratios.append(seconds[0] / seconds[1])
    watcher = (time.process_time() - time.thread_time()) / time.thread_time()
    return sorted(ratios)[len(ratios) // 2] - 1 + watcher


def longest_stop() -> float:
    heap = [[i] for i in range(500_000)]
    longest, end = 0.0, time.perf_counter() + 5
    last = time.perf_counter()
    while heap and last < end:
        now = time.perf_counter()
        longest, last = max(longest, now - last), now
    return longest


WORK = {"requests": requests, "cycles": cycles}
print(cost(WORK[sys.argv[1]]) if sys.argv[1] in WORK else longest_stop())
