"""Builds a heap and prints [seconds stopped, peak bytes on top]: big_heap.py OBJECTS HOW FILE"""

import gc
import importlib
import os
import sys
import time
from typing import Any, Dict, Optional


class Session:
    def __init__(self, i: int, previous: Optional["Session"]) -> None:
        self.name, self.history, self.previous = str(i), [i + 0.5], previous


def build(objects: int) -> Optional[Session]:
    """Four objects a session: a third are cached, a third chained, and a third in dead cycles."""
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


def child_peak(pids: int) -> int:
    """The most memory that the child which writes the file has not shared with this process."""
    os.read(pids, 10)
    worker, peak = int(os.read(pids, 10)), 0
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
    pids = os.pipe()
    os.register_at_fork(after_in_child=lambda: os.write(pids[1], b"%10d" % os.getpid()))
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
    peak = child_peak(pids[0]) if how == "fork" else memory("VmHWM") - resident
    print([seconds, peak], flush=True)
    os._exit(0)


gc.disable()
CACHE: Dict[int, Session] = {}
LAST = build(int(sys.argv[1]))
measure(*sys.argv[2:])
