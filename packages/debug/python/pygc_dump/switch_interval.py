# Keeps other threads from asking for the GIL, by making the interpreter's switch interval longer.

from __future__ import annotations

import sys

from .basics import sleep

# The interval is stored in whole microseconds, rounded down, so this much is added to keep it.
ROUNDING = 1e-9
# While the interval is changed: the program's, and ours.
INTERVALS: list[float] = []


class LongTurns:
    """Inside the `with`, each thread that gets the GIL may keep it for this many seconds."""

    __slots__ = ("seconds", "has_changed_it")

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds

    def __enter__(self) -> None:
        original = sys.getswitchinterval()
        # If another thread is taking a snapshot, it has changed the interval and will restore it.
        self.has_changed_it = not INTERVALS and self.seconds > original
        if not self.has_changed_it:
            return
        INTERVALS[:] = original, self.seconds
        sys.setswitchinterval(self.seconds)
        try:
            # Threads that are waiting already would still interrupt after the old interval.
            sleep(original)
        except BaseException:
            restore_interval()
            raise

    def __exit__(self, *_: object) -> None:
        if self.has_changed_it:
            restore_interval()


def restore_interval() -> None:
    """If the program has set an interval of its own meanwhile, that one stays."""
    if INTERVALS and abs(sys.getswitchinterval() - INTERVALS[1]) < 2e-6:
        sys.setswitchinterval(INTERVALS[0] + ROUNDING)
    INTERVALS.clear()
