# truth: healthy
"""An OrderedDict cache fills at a steady rate for 9 seconds, and only then starts to evict."""

from __future__ import annotations

from collections import OrderedDict

from _pace import ticks

profiles: OrderedDict[int, dict[str, str]] = OrderedDict()

for tick in ticks():
    profiles[tick] = {"name": f"user {tick}", "biography": f"{tick:05}" * 3000}
    if len(profiles) > 450:
        profiles.popitem(last=False)
