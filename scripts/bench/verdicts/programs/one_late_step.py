# truth: healthy
"""A feature's lookup table is built once, at its first use after 12 seconds."""

from __future__ import annotations

import functools

from _pace import ticks


@functools.lru_cache(maxsize=1)
def postcodes() -> dict[str, tuple[float, float]]:
    return {f"{code:05}": (code / 7, code / 11) for code in range(30_000)}


for tick in ticks():
    address = f"{tick:05} High Street".split()
    if tick >= 600:
        place = postcodes()[address[0]]
