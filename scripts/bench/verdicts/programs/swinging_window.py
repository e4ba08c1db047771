# truth: healthy
"""A rate limiter keeps 2 seconds of requests, under a load that swings every 7 seconds."""

from __future__ import annotations

import math
import time
from collections import deque

from _pace import ticks

window: deque[tuple[float, str]] = deque()

for tick in ticks():
    now = time.monotonic()
    for request in range(round(20 + 17 * math.sin(2 * math.pi * tick / 350))):
        window.append((now, f"{tick}/{request} " * 200))
    while window[0][0] < now - 2:
        window.popleft()
