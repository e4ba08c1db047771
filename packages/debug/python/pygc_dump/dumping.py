# The door.

from __future__ import annotations

import gc
import os
import sys
from time import sleep, time

from .basics import TYPE_CHECKING, require_cpython
from .forking import in_child, posix
from .memory import thread_state_objects
from .variables import Stacks
from .walk import gather

if TYPE_CHECKING:
    from typing import Any, Callable

    from .tables import Tables

# An interval that no program would choose.
THREAD_TURN_SECONDS = 2.0042
MICROSECOND = 1e-6


def dump(path: str | bytes | os.PathLike[str], *, fork: bool = False) -> None:
    """Writes a snapshot, gzipped if the name ends in .gz. If that fails, an earlier file stays.

    With `fork`, where the system can, a child writes it and this returns in milliseconds. The file
    appears when it is whole. Functions given to os.register_at_fork run, as at any fork.
    """
    name = os.path.abspath(os.fsdecode(path))
    if not os.path.isdir(os.path.dirname(name)):
        raise FileNotFoundError(f"there is no folder {os.path.dirname(name)}")
    snapshot(lambda tables: tables().save(name), fork)


def snapshot(deliver: Callable[[Callable[[], Tables]], None], fork: bool) -> None:
    """Calls `deliver`, here or in a child, with a function that gathers the snapshot."""
    require_cpython()
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        if not (fork and deliver_in_child(deliver)):
            deliver(gather_in_place)
    finally:
        if was_enabled:
            gc.enable()


class Reading:
    """Takes hold of what only the other threads hold, which a child would lose."""

    __slots__ = ("facts", "stacks", "thread_states", "objects")

    def __init__(self, facts: dict[str, float]) -> None:
        self.facts = facts
        self.stacks = Stacks()
        self.thread_states = thread_state_objects()
        self.objects: list[Any] = []

    def gather(self) -> Tables:
        return gather(self.objects, self.stacks, self.thread_states or [], self.facts, {id(self)})


def deliver_in_child(deliver: Callable[[Callable[[], Tables]], None]) -> bool:
    if not hasattr(os, "fork") or sys.platform == "emscripten":
        return False
    # The child keeps the objects to its end, so that it finalizes none.
    reading = Reading(process_facts())
    if reading.thread_states is None and has_other_threads():
        return False
    in_child(lambda: deliver(reading.gather))
    return True


def gather_in_place() -> Tables:
    """Other threads would make the counts and the references disagree."""
    facts, interval = process_facts(), sys.getswitchinterval()
    try:
        # Should one get a turn, it is as long as ours, so this cannot be for ever.
        sys.setswitchinterval(THREAD_TURN_SECONDS)
        if has_other_threads():
            # Those that are waiting already would still interrupt after the old interval.
            sleep(min(interval, THREAD_TURN_SECONDS))
        return Reading(facts).gather()
    finally:
        # If it was ours already, another thread is dumping, and will put the program's back.
        if abs(interval - THREAD_TURN_SECONDS) > 2 * MICROSECOND:
            # It is stored in whole microseconds, rounded down.
            sys.setswitchinterval(interval + MICROSECOND / 1000)


def has_other_threads() -> bool:
    return len(sys._current_frames()) > 1


def process_facts() -> dict[str, float]:
    resident = resident_size()
    return {"time": time(), **({"resident": resident} if resident else {})}


def resident_size() -> int:
    """In bytes, or 0 where the system does not say."""
    try:
        # Not open(), which a program's tests may have replaced.
        file = posix.open("/proc/self/statm", posix.O_RDONLY)
        try:
            return int(posix.read(file, 256).split()[1]) * int(posix.sysconf("SC_PAGE_SIZE"))
        finally:
            posix.close(file)
    except (AttributeError, OSError, ValueError, IndexError):
        return 0
