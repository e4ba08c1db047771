"""A server that leaks: server.py REQUESTS. docs/debugging.md finds out why."""

import sys
from typing import Callable, List

LISTENERS: List[Callable[[], None]] = []


class Session:
    def __init__(self) -> None:
        self.buffer = bytearray(10_000)
        LISTENERS.append(self.flush)

    def flush(self) -> None:
        self.buffer.clear()


for _ in range(int(sys.argv[1])):
    Session()
