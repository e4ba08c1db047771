# truth: healthy
"""A producer outruns its consumer, until the queue's bound holds it back after 5 seconds."""

from __future__ import annotations

import queue
import threading

from _pace import ticks

jobs: queue.Queue[bytes] = queue.Queue(maxsize=250)


def produce() -> None:
    for tick in ticks():
        for half in ("first", "second"):
            jobs.put(f"{tick} {half}".encode().ljust(30_000))


threading.Thread(target=produce, daemon=True).start()
for tick in ticks():
    jobs.get()
