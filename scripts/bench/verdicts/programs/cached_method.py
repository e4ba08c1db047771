# truth: leak
# finding: ^held .*\btotal\b
"""An unbounded lru_cache on a method keeps each instance that it was called on."""

import functools

from _pace import ticks


class Basket:
    def __init__(self, seed: int) -> None:
        self.prices = [seed + item / 7 for item in range(100)]

    @functools.lru_cache(maxsize=None)
    def total(self) -> float:
        return sum(self.prices)


for tick in ticks():
    Basket(tick).total()
    Basket(-tick).total()
