# truth: healthy
"""A writer gathers rows for 2.6 seconds, and then commits them."""

from __future__ import annotations

from _pace import ticks


class Writer:
    def __init__(self) -> None:
        self.rows: dict[int, str] = {}
        self.written = 0

    def add(self, key: int) -> None:
        self.rows[key] = f"{key:010}" * 1000
        if len(self.rows) == 1300:
            self.written += len(self.rows)
            self.rows = {}


writer = Writer()
for tick in ticks():
    for row in range(10):
        writer.add(10 * tick + row)
