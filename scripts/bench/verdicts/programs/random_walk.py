# truth: healthy
"""Clients join and leave at random, and there are always between 100 and 400 of them."""

from __future__ import annotations

import random

from _pace import ticks

random.seed(4)
clients: list[bytearray] = []

for tick in ticks():
    wanted = max(100, min(400, len(clients) + random.randint(-25, 25)))
    del clients[wanted:]
    clients.extend(bytearray(b"c" * 20_000) for _ in range(wanted - len(clients)))
