# truth: healthy
"""An lru_cache is full after 2 seconds, and from then on replaces an entry at each call."""

import functools

from _pace import ticks


@functools.lru_cache(maxsize=500)
def thumbnail(number: int) -> bytes:
    return number.to_bytes(4, "big") * 2500


for tick in ticks():
    for image in range(5):
        thumbnail(5 * tick + image)
