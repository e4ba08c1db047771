# truth: healthy
"""Every widget enters a weak registry, and only the newest 200 stay alive."""

from __future__ import annotations

import weakref
from collections import deque

from _pace import ticks


class Widget:
    def __init__(self, number: int) -> None:
        self.pixels = number.to_bytes(4, "big") * 2000


registry: weakref.WeakValueDictionary[int, Widget] = weakref.WeakValueDictionary()
shown: deque[Widget] = deque(maxlen=200)

for tick in ticks():
    for number in range(4 * tick, 4 * tick + 4):
        shown.append(Widget(number))
        registry[number] = shown[-1]
