# The door.

from __future__ import annotations

import gc
import os
import sys
import time

from .basics import TYPE_CHECKING, require_cpython
from .forking import in_child
from .memory import thread_state_objects
from .variables import Stacks
from .walk import gather

if TYPE_CHECKING:
    from typing import Any, Callable

    from .tables import Tables

THREAD_TURN_SECONDS = 2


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
        reading = Reading()
        if fork and reading.survives_fork():
            # The child keeps the objects to its end, so that it finalizes none.
            in_child(lambda: deliver(reading.gather))
        else:
            deliver(reading.gather_alone)
    finally:
        if was_enabled:
            gc.enable()


class Reading:
    """Takes hold of what only the other threads hold, which a child would lose."""

    __slots__ = ("facts", "thread_states", "stacks", "objects")

    def __init__(self) -> None:
        self.facts = process_facts()
        self.thread_states = thread_state_objects()
        self.stacks = Stacks()
        self.objects: list[Any] = []

    def survives_fork(self) -> bool:
        is_safe = self.thread_states is not None or len(sys._current_frames()) == 1
        return is_safe and hasattr(os, "fork") and sys.platform != "emscripten"

    def gather(self) -> Tables:
        return gather(self.objects, self.stacks, self.thread_states or [], self.facts, {id(self)})

    def gather_alone(self) -> Tables:
        """Other threads would make the counts and the references disagree."""
        interval = sys.getswitchinterval()
        # Should one get a turn, it is as long as ours, so this cannot be for ever.
        sys.setswitchinterval(THREAD_TURN_SECONDS)
        try:
            return self.gather()
        finally:
            # It is stored in whole microseconds, rounded down.
            sys.setswitchinterval(interval + 1e-9)
            del self.objects[:], self.stacks.frames[:]


def process_facts() -> dict[str, float]:
    resident = resident_size()
    return {"time": time.time(), **({"resident": resident} if resident else {})}


def resident_size() -> int:
    """In bytes, or 0 where the system does not say."""
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except (OSError, ValueError, IndexError):
        return 0
