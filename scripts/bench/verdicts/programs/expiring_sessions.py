# truth: healthy
"""Sessions expire after 3 seconds, and the load switches between calm and rush at uneven times."""

from __future__ import annotations

import heapq
import time

from _pace import ticks

RUSHES = (range(100, 220), range(430, 520), range(760, 900))
sessions: dict[str, bytes] = {}
deadlines: list[tuple[float, str]] = []

for tick in ticks():
    for visitor in range(12 if any(tick in rush for rush in RUSHES) else 2):
        token = f"{tick}-{visitor}"
        sessions[token] = token.encode() * 600
        heapq.heappush(deadlines, (time.monotonic() + 3, token))
    while deadlines[0][0] < time.monotonic():
        del sessions[heapq.heappop(deadlines)[1]]
