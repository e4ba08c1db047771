"""The loop that the corpus's programs share."""

import time
from typing import Iterator

PER_SECOND = 50


def ticks(seconds: float = 20) -> Iterator[int]:
    """Counts from 0, at 50 a second.

    A late program catches up, so a busy machine does the same work and the label stays true.
    """
    start = time.monotonic()
    for tick in range(int(seconds * PER_SECOND)):
        time.sleep(max(0, start + tick / PER_SECOND - time.monotonic()))
        yield tick
