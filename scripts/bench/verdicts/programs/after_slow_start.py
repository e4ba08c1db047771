# truth: leak
# finding: ^held .*recent_searches
"""An index loads for 7 seconds. Only then do searches begin, and each is kept."""

from __future__ import annotations

from _pace import ticks


class Engine:
    def __init__(self) -> None:
        self.index: dict[str, bytes] = {}
        self.recent_searches: list[tuple[int, list[str]]] = []

    def search(self, number: int) -> None:
        self.recent_searches.append((number, [f"hit {number}/{rank}" for rank in range(80)]))


engine = Engine()
for tick in ticks(7):
    engine.index.update((f"term {tick}/{term}", b"p" * (1000 + term)) for term in range(50))
for tick in ticks(14):
    engine.search(tick)
