"""Grows in several ways, by one step between consecutive snapshots: shapes.py FOLDER"""

import collections
import ctypes
import gc
import glob
import random
import sys
import time
from typing import Any, Deque, Dict, List, Optional


class Link:
    def __init__(self, before: Optional["Link"]) -> None:
        self.before, self.data = before, bytes(3_000)


class Hub:
    def __init__(self) -> None:
        self.seen: Dict[str, None] = {}


IN_PLACE, REPLACED, NEWEST = bytearray(10_000), b"", Link(None)
HUB = Hub()
LOGS: List[List[bytes]] = [[bytes(9_000)] for _ in range(50)]
WARM_UP: List[bytes] = []
CACHE: Dict[int, bytes] = {}
RECENT: Deque[bytes] = collections.deque(maxlen=500)
BATCH: List[bytes] = []
malloc = ctypes.CDLL(None).malloc
malloc.restype = ctypes.c_void_p


def leak(step: int) -> None:
    global REPLACED, NEWEST
    IN_PLACE.extend(bytes(900_000))
    REPLACED += bytes(700_000)
    for i in range(100):
        NEWEST = Link(NEWEST)
        HUB.seen[f"{step} {i}" * 300] = None
        LOGS[i % 50].append(bytes(4_000))
        cycle: List[Any] = [bytes(1_000)]
        cycle.append(cycle)
    ctypes.memset(malloc(8_000_000), 1, 8_000_000)


def level_off(step: int) -> None:
    WARM_UP.extend(bytes(1_000_000) for _ in range(step < 3))
    for _ in range(300):
        CACHE.setdefault(random.randrange(500), bytes(4_000))
        RECENT.append(bytes(4_000))
    if step % 3 == 0:
        BATCH.clear()
    BATCH.append(bytes(1_000_000))


def wait(step: int, shortcut: object) -> None:
    """Waits for the next snapshot. In every other one, `shortcut` is the shortest path to a leak.
    """
    while not glob.glob(f"{glob.escape(sys.argv[1])}/*/{step + 1:06}-*.gz"):
        time.sleep(0.01)


random.seed(1)
gc.disable()
for step in range(10):
    leak(step)
    level_off(step)
    wait(step, HUB.seen if step % 2 == 0 else None)
