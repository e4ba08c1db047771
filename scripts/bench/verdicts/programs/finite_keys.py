# truth: healthy
"""A dict never evicts, but has only 2,000 possible keys. It is 99% full after 9 seconds."""

from __future__ import annotations

import random

from _pace import ticks

TRANSLATIONS: dict[int, str] = {}

random.seed(2)
for tick in ticks():
    for _ in range(20):
        key = random.randrange(2000)
        if key not in TRANSLATIONS:
            TRANSLATIONS[key] = f"{key:04}" * 1000
