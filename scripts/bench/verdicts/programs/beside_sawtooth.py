# truth: leak
# finding: ^held .*RECEIPTS
"""Receipts leak 100 kB a second, beside a batch that rises to 40 MB and is flushed."""

from __future__ import annotations

from _pace import ticks

RECEIPTS: dict[int, str] = {}
batch: list[bytes] = []

for tick in ticks():
    batch.append(b"b" * (300_000 + tick))
    RECEIPTS[tick] = f"{tick:04}" * 500
    if len(batch) == 135:
        batch.clear()
