# Takes a snapshot, in this process or in a child.

from __future__ import annotations

import gc
import os
from time import monotonic

from .allocations import stop_tracing_in_child
from .basics import TYPE_CHECKING, allocate_lock, posix, require_cpython, signal
from .forking import STDERR, NoSafeFork, clone_number, fork_child, reap, start_thread, time_limit
from .memory import has_subinterpreters, limitation_note
from .switch_interval import LongSwitchInterval
from .walk import gather

if TYPE_CHECKING:
    from typing import Any, Callable

    from .tables import Tables

# During an in-place snapshot, another thread can take the GIL only after this many seconds.
IN_PLACE_SWITCH_INTERVAL = 2


def dump(path: str | bytes | os.PathLike[str], *, fork: bool = False) -> None:
    """Writes a snapshot, gzipped if the name ends in .gz. On failure an existing file is kept.

    With `fork`, a child process writes the snapshot and this call returns in milliseconds. The file
    appears once it is complete. Where there is no safe fork, this process writes the snapshot
    itself and says so on stderr.
    """
    require_cpython()
    name = os.path.abspath(os.fsdecode(path))
    if not os.path.isdir(os.path.dirname(name)):
        raise FileNotFoundError(f"there is no folder {os.path.dirname(name)}")
    if limitation_note():
        warn(limitation_note())
    with GcDisabled():
        if not fork:
            return gather_in_place().save(name)
        try:
            Writer(lambda tables: tables.save(name), warn_of_loss, time_limit())
        except NoSafeFork as error:
            cause, start = str(error), monotonic()
        else:
            return
        gather_in_place().save(name)
        warn(f"there is no safe fork ({cause}), so this took {monotonic() - start:.2f} s")


def warn(text: str) -> None:
    posix.write(STDERR, f"pygc_dump: {text}\n".encode(errors="replace"))


def warn_of_loss(cause: str) -> None:
    warn(f"no snapshot was written: {cause}")


class GcDisabled:
    """Disables automatic collection inside a `with`, so that our allocations trigger none."""

    __slots__ = ("was_enabled",)

    def __enter__(self) -> None:
        self.was_enabled = gc.isenabled()
        gc.disable()

    def __exit__(self, *_: object) -> None:
        if self.was_enabled:
            gc.enable()


class Writer:
    """Forks a child that gathers a snapshot and calls `save`. A new thread forks and reaps it."""

    __slots__ = ("save", "on_loss", "seconds", "error", "forking", "is_done")

    def __init__(
        self, save: Callable[[Tables], None], on_loss: Callable[[str], None], seconds: int
    ) -> None:
        """Returns once the child has started. Raises NoSafeFork or OSError if it has not."""
        clone_number()
        self.save, self.on_loss, self.seconds = save, on_loss, seconds
        self.error: list[BaseException] = []
        self.is_done = False
        self.forking = allocate_lock()
        self.forking.acquire()
        try:
            start_thread(self.supervise)
        except RuntimeError as error:
            raise NoSafeFork(str(error)) from None
        self.forking.acquire()
        if self.error:
            raise self.error.pop()

    def supervise(self) -> None:
        try:
            child = fork_child(self.write, self.seconds)
        except BaseException as error:
            self.error.append(error)
            return
        finally:
            self.forking.release()
        try:
            signal_number = reap(child)
            if signal_number == signal.SIGALRM:
                self.on_loss(f"the child had not finished after {self.seconds} s, and was killed")
            elif signal_number:
                self.on_loss(f"the child that was writing it was killed by signal {signal_number}")
        finally:
            self.is_done = True

    def write(self, report_start: Callable[[], None]) -> None:
        report_start()
        try:
            self.save(gather_in_child())
        except BaseException as error:
            self.on_loss(f"{type(error).__name__}: {error}")


# The child keeps a reference to every object until it exits, so that no finalizer runs in it.
KEPT_BY_CHILD: list[Any] = []


def gather_in_child() -> Tables:
    stop_tracing_in_child()
    return gather(KEPT_BY_CHILD, all_threads=True)


def gather_in_place() -> Tables:
    """Holds other threads off, since their changes would make refcounts and referents disagree."""
    with GcDisabled(), LongSwitchInterval(IN_PLACE_SWITCH_INTERVAL):
        # sys._current_frames() also changes other interpreters' frames, which crashes 3.12.
        return gather([], all_threads=not has_subinterpreters())
