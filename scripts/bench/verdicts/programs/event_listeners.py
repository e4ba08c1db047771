# truth: leak
# finding: ^held .*listeners
"""Views subscribe a bound method to an event bus, and closing a view does not unsubscribe it."""

from __future__ import annotations

from collections import defaultdict
from typing import Callable

from _pace import ticks


class Bus:
    def __init__(self) -> None:
        self.listeners: dict[str, list[Callable[[], None]]] = defaultdict(list)


class View:
    def __init__(self, bus: Bus) -> None:
        self.rows = [{"id": row, "label": f"row {row}"} for row in range(30)]
        self.visible = True
        bus.listeners["theme"].append(self.redraw)
        bus.listeners["resize"].append(self.redraw)

    def redraw(self) -> None:
        self.rows.reverse()

    def close(self) -> None:
        self.visible = False


bus = Bus()
for tick in ticks():
    if tick % 2:
        View(bus).close()
