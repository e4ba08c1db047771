# truth: healthy
"""A buffer of metrics is flushed every 0.7 seconds."""

from __future__ import annotations

from _pace import ticks

points: list[dict[str, float]] = []

for tick in ticks():
    points.extend({"time": tick / 50, "value": sensor / 3} for sensor in range(200))
    if tick % 35 == 34:
        points.clear()
