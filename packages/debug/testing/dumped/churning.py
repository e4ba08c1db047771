"""Threads start, call, return, build tuples and exit while the heap is dumped, again and again."""

import contextvars
import sys
import threading
import time
from typing import Any, Iterator, List

from support import snapshot

LOCAL = threading.local()
VARIABLE: "contextvars.ContextVar[bytes]" = contextvars.ContextVar("variable")
is_running = True
finished: List[None] = []


def slowly(count: int) -> Iterator[str]:
    for i in range(count):
        time.sleep(0.0001)
        yield str(i) * 50


def descend(depth: int) -> int:
    # The block is large enough to be unmapped when freed, so that a stale read crashes.
    block = bytes(300_000)
    # While tuple() runs, the tuple has NULL items, and resizing fails if anything else holds it.
    return len(block) + (descend(depth - 1) if depth else len(tuple(slowly(12))))


def work() -> None:
    LOCAL.value = bytes(300_000)
    VARIABLE.set(bytes(300_000))
    assert descend(5) == 6 * 300_000 + 12
    finished.append(None)


def spawn() -> None:
    while is_running:
        thread = threading.Thread(target=work)
        thread.start()
        thread.join()


def give_way(event: str, arguments: Any) -> None:
    """Acts like an audit hook that logs, which lets other threads run in the middle of a dump."""
    if event.startswith("ctypes."):
        time.sleep(0.0005)


sys.addaudithook(give_way)
sys.setswitchinterval(1e-5)
spawners = [threading.Thread(target=spawn, daemon=True) for _ in range(4)]
for spawner in spawners:
    spawner.start()
for i in range(5):
    snapshot(str(i))
snapshot()
is_running = False
for spawner in spawners:
    spawner.join()
assert finished
