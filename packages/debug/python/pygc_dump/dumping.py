# Takes a snapshot, in this process or in a child.

from __future__ import annotations

import gc
import os
from time import monotonic, time

from .allocations import stop_tracing_in_child
from .basics import TYPE_CHECKING, allocate_lock, posix, require_cpython, signal
from .forking import STDERR, NoSafeFork, clone_number, fork_child, reap, resident_size
from .forking import start_thread, time_limit
from .memory import has_subinterpreters, thread_state_objects, what_is_left_out
from .switch_interval import LongTurns
from .variables import Stacks
from .walk import gather

if TYPE_CHECKING:
    from typing import Any, Callable

    from .tables import Tables

# While the heap is read in place, the program's other threads get a turn only this often.
THREAD_TURN_SECONDS = 2


def dump(path: str | bytes | os.PathLike[str], *, fork: bool = False) -> None:
    """Writes a snapshot, gzipped if the name ends in .gz. If that fails, an earlier file stays.

    With `fork` a child writes it, and this returns in milliseconds. The file appears when it is
    whole. Where there is no safe fork, this writes it in place and says so on stderr.
    """
    require_cpython()
    name = os.path.abspath(os.fsdecode(path))
    if not os.path.isdir(os.path.dirname(name)):
        raise FileNotFoundError(f"there is no folder {os.path.dirname(name)}")
    if what_is_left_out():
        complain(what_is_left_out())
    with CollectorOff():
        if not fork:
            return gather_in_place().save(name)
        try:
            Writer(lambda tables: tables.save(name), complain_of_loss, time_limit())
        except NoSafeFork as error:
            cause, start = str(error), monotonic()
        else:
            return
        gather_in_place().save(name)
        complain(f"there is no safe fork ({cause}), so this took {monotonic() - start:.2f} s")


def complain(text: str) -> None:
    posix.write(STDERR, f"pygc_dump: {text}\n".encode(errors="replace"))


def complain_of_loss(cause: str) -> None:
    complain(f"no snapshot was written: {cause}")


class CollectorOff:
    """Inside the `with`, our allocations start no collection."""

    __slots__ = ("was_enabled",)

    def __enter__(self) -> None:
        self.was_enabled = gc.isenabled()
        gc.disable()

    def __exit__(self, *_: object) -> None:
        if self.was_enabled:
            gc.enable()


class Writer:
    """Has a child gather a snapshot and `save` it. A thread of ours forks it and waits for it."""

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
            killer = reap(child)
            if killer == signal.SIGALRM:
                self.on_loss(f"the child had not finished after {self.seconds} s, and was killed")
            elif killer:
                self.on_loss(f"the child that was writing it was killed by signal {killer}")
        finally:
            self.is_done = True

    def write(self, report_start: Callable[[], None]) -> None:
        report_start()
        try:
            self.save(gather_in_child())
        except BaseException as error:
            self.on_loss(f"{type(error).__name__}: {error}")


# A child keeps every object to its end, so that it runs no finalizer.
KEPT_BY_CHILD: list[Any] = []


def gather_in_child() -> Tables:
    stop_tracing_in_child()
    return gather_into(KEPT_BY_CHILD, all_threads=True)


def gather_in_place() -> Tables:
    """Other threads would make the counts and the references disagree, so they are held up."""
    with CollectorOff(), LongTurns(THREAD_TURN_SECONDS):
        # Listing all frames changes those of other interpreters too, which crashes 3.12.
        return gather_into([], all_threads=not has_subinterpreters())


def gather_into(objects: list[Any], all_threads: bool) -> Tables:
    facts: dict[str, float] = {"time": time()}
    if resident_size():
        facts["resident"] = resident_size()
    return gather(objects, Stacks(all_threads), thread_state_objects(), facts, set())
