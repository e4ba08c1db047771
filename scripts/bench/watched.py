"""Prints one figure of a program that is being watched: watched.py WORKLOAD"""

import gc
import json
import os
import subprocess
import sys
import time
import tracemalloc
from typing import Callable, Dict, List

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


def brief_child() -> float:
    """The seconds that recording adds to a child, in turns with one that is not recorded."""
    bare = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    differences = []
    for _ in range(60):
        seconds = []
        for environment in (None, bare):
            start = time.perf_counter()
            subprocess.run([sys.executable, "-c", "import json"], env=environment, check=True)
            seconds.append(time.perf_counter() - start)
        differences.append(seconds[0] - seconds[1])
    return sorted(differences)[len(differences) // 2]


def tracing_ratio(work: Callable[[], None], depth: int = 0) -> float:
    """Time with tracing over time without, in turns, under `depth` more frames."""
    if depth:
        return tracing_ratio(work, depth - 1)
    time.sleep(1)
    assert tracemalloc.is_tracing(), "this figure needs --trace-allocations"
    frames, ratios = tracemalloc.get_traceback_limit(), []
    for _ in range(9):
        seconds = []
        for switch in (lambda: tracemalloc.start(frames), tracemalloc.stop):
            switch()
            start = time.thread_time()
            work()
            seconds.append(time.thread_time() - start)
        ratios.append(seconds[0] / seconds[1])
    return sorted(ratios)[len(ratios) // 2]


def resident_size() -> int:
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def bytes_per_object() -> float:
    # Tracing, if it was asked for, has started by then.
    time.sleep(1)
    before = resident_size()
    heap = [str(i) for i in range(500_000)]
    return (resident_size() - before) / len(heap)


FIGURES: Dict[str, Callable[[], float]] = {
    "requests": lambda: cost(requests),
    "cycles": lambda: cost(cycles),
    "stop": longest_stop,
    "child": brief_child,
    "traced-requests": lambda: tracing_ratio(requests),
    "traced-deep-requests": lambda: tracing_ratio(requests, depth=40),
    "traced-cycles": lambda: tracing_ratio(cycles),
    "bytes": bytes_per_object,
}
print(FIGURES[sys.argv[1]]())
