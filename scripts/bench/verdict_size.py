"""A shop with a catalogue of five million objects that never changes, and one small leak.

Usage: verdict_size.py RECORDING SNAPSHOTS. It ends once the recording has that many snapshots.
"""

from __future__ import annotations

import glob
import os
import sys
import time

# Each product is five objects: itself, an int, a str, a list and a float.
PRODUCTS = 1_000_000
MAX_SECONDS = 1800


class Product:
    def __init__(self, number: int) -> None:
        self.code = 10**6 + number
        self.title = f"product {number}"
        self.prices = [number / 100]


CATALOGUE = [Product(number) for number in range(PRODUCTS)]
RECEIPTS: list[dict[str, bytes]] = []


def serve(recording: str, snapshots: int) -> None:
    pattern = os.path.join(glob.escape(recording), "*", "*.pygc.gz")
    deadline = time.monotonic() + MAX_SECONDS
    while len(glob.glob(pattern)) < snapshots:
        if time.monotonic() > deadline:
            sys.exit(f"{recording} has fewer than {snapshots} snapshots after {MAX_SECONDS} s")
        RECEIPTS.append({"text": bytes(2000)})
        time.sleep(0.05)


serve(sys.argv[1], int(sys.argv[2]))
