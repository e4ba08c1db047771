# truth: healthy
"""A log segment fills for 6 seconds and is then rotated, so a run sees only three teeth."""

from _pace import ticks

segment = bytearray()

for tick in ticks():
    segment += b"entry " * 8000
    if tick % 300 == 299:
        segment = bytearray()
