"""Handles a request for each test program. It always fills a cache, and leaks if LEAK is set."""

import functools
import os
from typing import List, Tuple

LEAKS = "LEAK" in os.environ
AUDIT_LOG: List[Tuple[int, bytearray]] = []


@functools.lru_cache(maxsize=20)
def template(number: int) -> bytes:
    return bytes(50_000 + number)


def handle(number: int) -> str:
    cycle: List[object] = [template(number % 97)]
    cycle.append(cycle)
    if LEAKS:
        AUDIT_LOG.append((number, bytearray(5_000)))
    return "ok"
