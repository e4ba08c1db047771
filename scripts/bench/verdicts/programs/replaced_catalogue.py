# truth: healthy
"""A new catalogue is built beside the live one for 4 seconds, and then takes its place."""

from __future__ import annotations

from _pace import ticks


class Shop:
    def __init__(self) -> None:
        self.live: dict[str, tuple[str, float]] = {}
        self.staged: dict[str, tuple[str, float]] = {}


shop = Shop()
for tick in ticks():
    for item in range(60):
        shop.staged[f"{tick}-{item}"] = (f"product {item} " * 20, tick / 7)
    if tick % 200 == 199:
        shop.live, shop.staged = shop.staged, {}
