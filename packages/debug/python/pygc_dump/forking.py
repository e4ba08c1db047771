# Lets a child do the work, so that the program stops only for as long as a fork takes.

from __future__ import annotations

import sys

from .basics import TYPE_CHECKING, borrow, loaded

if TYPE_CHECKING:
    from typing import Callable

# Not `os`, whose functions gevent and the watcher replace.
posix = borrow("posix")
signal = borrow("_signal")
STDERR = 2
# Children of ours that another thread's wait() took first.
REAPED_BY_THE_PROGRAM: set[int] = set()


class ForkWarningText:
    """Stands for a regular expression in a filter of warnings."""

    pattern = "This process .* is multi-threaded"

    @staticmethod
    def match(text: str) -> bool:
        return text.startswith("This process ") and "is multi-threaded" in text


# From 3.12 forking beside other threads warns of locks. The child takes none.
NO_FORK_WARNING = ("ignore", ForkWarningText, DeprecationWarning, None, 0)


def in_child(work: Callable[[], None]) -> None:
    """The worker is a grandchild, so that the program's own wait() never meets it."""
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    filters = loaded("warnings", "filters") or []
    filters.insert(0, NO_FORK_WARNING)
    try:
        child = posix.fork()
        if child == 0:
            work_and_exit(work)
    finally:
        if NO_FORK_WARNING in filters:
            filters.remove(NO_FORK_WARNING)
        signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
    try:
        posix.waitpid(child, 0)
    except ChildProcessError:
        REAPED_BY_THE_PROGRAM.add(child)


def work_and_exit(work: Callable[[], None]) -> None:
    """Nothing of the program may run on: no handler, no finalizer, no flush of its buffers."""
    try:
        sys.settrace(None)
        sys.setprofile(None)
        if posix.fork() == 0:
            # Or its connections would stay open for as long as the work takes.
            posix.closerange(0, STDERR)
            posix.closerange(STDERR + 1, min(posix.sysconf("SC_OPEN_MAX"), 2**20))
            work()
    except BaseException as error:
        message = f"pygc_dump: no snapshot was written: {error}\n"
        posix.write(STDERR, message.encode(errors="replace"))
    finally:
        posix._exit(0)
