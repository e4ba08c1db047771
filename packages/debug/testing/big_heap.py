"""Builds a heap and prints [seconds stopped, peak bytes on top]: big_heap.py OBJECTS HOW FILE"""

import contextlib
import gc
import glob
import importlib
import os
import sys
import time
from typing import Any, Dict, Optional


class Session:
    def __init__(self, i: int, previous: Optional["Session"]) -> None:
        self.name, self.history, self.previous = str(i), [i + 0.5], previous


def build(objects: int) -> Optional[Session]:
    """Builds sessions of four objects each: a third cached, a third chained, a third in cycles."""
    last = None
    for i in range(objects // 13):
        CACHE[i + 1000] = Session(i, None)
        last = Session(i, last)
        dead = Session(i, None)
        dead.previous = dead
    return last


def memory(field: str) -> int:
    with open("/proc/self/status") as file:
        return next(int(line.split()[1]) * 1024 for line in file if line.startswith(field))


def child_pid() -> int:
    """Finds the writer in /proc, since the dumper's clone runs no at-fork hook."""
    for path in glob.glob("/proc/[0-9]*/status"):
        with contextlib.suppress(OSError), open(path) as file:
            if f"PPid:\t{os.getpid()}\n" in file:
                return int(path.split("/")[2])
    raise LookupError("the writer has already exited")


def child_peak() -> int:
    """Returns the peak of the writer's private memory, which it does not share with us."""
    worker, peak = child_pid(), 0
    while True:
        try:
            with open(f"/proc/{worker}/smaps_rollup") as file:
                sizes = [int(line.split()[1]) for line in file if line.startswith("Private_Dirty")]
        except OSError:
            sizes = []
        if not sizes:
            return peak
        peak = max(peak, sizes[0] * 1024)
        time.sleep(0.01)


def measure(how: str, out: str) -> None:
    tool: Any = importlib.import_module("objgraph" if how in ("types", "chain") else "pygc_dump")
    resident, start = memory("VmRSS"), time.perf_counter()
    if how == "types":
        tool.show_most_common_types(file=sys.stderr)
    elif how == "chain":
        tool.find_backref_chain(CACHE[1000], tool.is_proper_module)
    elif how == "fork":
        tool.dump(out, fork=True)
    else:
        tool.dump(out)
    seconds = time.perf_counter() - start
    peak = child_peak() if how == "fork" else memory("VmHWM") - resident
    print([seconds, peak], flush=True)
    os._exit(0)


gc.disable()
CACHE: Dict[int, Session] = {}
LAST = build(int(sys.argv[1]))
measure(*sys.argv[2:])
