# Keeps other threads from requesting the GIL, by lengthening the interpreter's switch interval.

from __future__ import annotations

import sys

from .basics import sleep

# The interpreter truncates the interval to microseconds. Adding this restores the exact value.
ROUNDING = 1e-9
# Holds the program's interval and ours while the interval is changed, and is otherwise empty.
INTERVALS: list[float] = []


class LongSwitchInterval:
    """Inside the `with`, a thread that takes the GIL may keep it for this many seconds."""

    __slots__ = ("seconds", "has_changed")

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds

    def __enter__(self) -> None:
        original = sys.getswitchinterval()
        # If another thread is taking a snapshot, it has changed the interval and will restore it.
        self.has_changed = not INTERVALS and self.seconds > original
        if not self.has_changed:
            return
        INTERVALS[:] = original, self.seconds
        sys.setswitchinterval(self.seconds)
        try:
            # Threads that are already waiting still use the old interval, so let it run out.
            sleep(original)
        except BaseException:
            restore_interval()
            raise

    def __exit__(self, *_: object) -> None:
        if self.has_changed:
            restore_interval()


def restore_interval() -> None:
    """Restores the program's interval, unless the program has set a new one in the meantime."""
    if INTERVALS and abs(sys.getswitchinterval() - INTERVALS[1]) < 2e-6:
        sys.setswitchinterval(INTERVALS[0] + ROUNDING)
    INTERVALS.clear()
