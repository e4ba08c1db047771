# Forks a child that runs nobody's code but ours, so that the program stops only for the fork.
#
# fork() would run every library's pthread_atfork handlers, and OpenBLAS's waits for its busy
# threads. So this makes Linux's clone system call itself, with the GIL held. The child is given no
# exit signal, which means that the program gets no SIGCHLD and that its wait() never returns it.
#
# The child has one thread, and the locks as the others left them. It resets the GIL's. If another
# thread held one of the rest, or had just asked for the GIL, the child blocks for good. So it has
# to report that it has started, and it has a time limit.

from __future__ import annotations

import gc
import sys
from time import monotonic

from .basics import TYPE_CHECKING, posix, signal, sleep, unpatched
from .memory import WORD, ThisProgram, ctypes, gil_address
from .switch_interval import LongTurns

if TYPE_CHECKING:
    from typing import Any, Callable

    # What a child does. It calls its argument once it no longer needs its parent to be alive.
    Work = Callable[[Callable[[], None]], None]

# The number of the clone system call, by the first word of the interpreter's platform triplet.
CLONE_NUMBERS = {
    "x86_64": 56, "aarch64": 220, "riscv64": 220, "loongarch64": 220,
    "i386": 120, "arm": 120, "powerpc64le": 120, "s390x": 120,
}
# EPERM, EINVAL and ENOSYS: a sandbox or an emulator does not allow this kind of clone.
REFUSALS = (1, 22, 38)
READ_AND_WRITE, SHARED_AND_ANONYMOUS = 0x3, 0x21
WAIT_FOR_CLONES = 0x40000000
SET_NAME = 15
# In the GIL's state these follow four words, and a condition variable has 48 bytes on Linux.
GIL_CONDITION, GIL_MUTEX = 4 * WORD, 4 * WORD + 48
STDERR = 2
ATTEMPTS = 3
START_SECONDS = 2
# A generous bound on the time that a fork takes, which grows with the pages that it has to map.
FORK_SECONDS, FORK_SECONDS_PER_BYTE = 0.01, 1e-10
# A generous bound on the time that a child needs to write a snapshot on a busy machine.
WRITE_SECONDS, WRITE_SECONDS_PER_BYTE = 20, 2.5e-7

if ctypes:
    class Long(ctypes._SimpleCData):  # type: ignore
        _type_ = "l"

    class LibcFunction(ctypes.CFuncPtr):  # type: ignore
        """A call to one of these keeps the GIL."""

        _flags_ = ctypes.FUNCFLAG_CDECL | ctypes.FUNCFLAG_PYTHONAPI | ctypes.FUNCFLAG_USE_ERRNO
        _restype_ = Long

LIBC_NAMES = (
    "syscall", "mmap", "munmap", "signal", "alarm", "prctl",
    "pthread_cond_init", "pthread_mutex_init",
)
# The address of the GIL's state, once it has been looked for.
GIL: list[int] = []
# Each function refers to itself, so one that was dropped would be garbage of our making.
LIBC: dict[str, Any] = {}


class NoSafeFork(Exception):
    """Its text is the cause."""


def load_libc() -> None:
    """Looking a function up releases the GIL and takes a lock, so a child must not have to."""
    for name in LIBC_NAMES:
        if name not in LIBC:
            LIBC[name] = LibcFunction((name, ThisProgram()))
    if not GIL:
        GIL.append(gil_address())


def call_libc(name: str, *arguments: int | bytes) -> int:
    result: int = LIBC[name](*[Long(each) if type(each) is int else each for each in arguments])
    if result == -1:
        raise OSError(ctypes.get_errno(), posix.strerror(ctypes.get_errno()))
    return result


def clone_number() -> int:
    if sys.platform != "linux":
        raise NoSafeFork("the system is not Linux")
    if not ctypes:
        raise NoSafeFork("this Python has no _ctypes")
    triplet = getattr(sys.implementation, "_multiarch", "") or posix.uname().machine
    processor = triplet.partition("-")[0]
    if processor not in CLONE_NUMBERS or processor == "x86_64" and WORD == 4:
        raise NoSafeFork(f"pygc does not know the platform {triplet}")
    return CLONE_NUMBERS[processor]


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


def time_limit() -> int:
    """The seconds that a child of this process has for a snapshot."""
    return int(WRITE_SECONDS + WRITE_SECONDS_PER_BYTE * resident_size())


def start_thread(function: Callable[[], None]) -> None:
    """Starts a real thread, even under gevent. It blocks all signals, and so will its children."""
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        unpatched("_thread", "start_new_thread")(function, ())
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, blocked)


def fork_child(work: Work, seconds: int) -> int:
    """Returns the pid of a child that has started its work, and that `reap` must be called for.

    The caller must be a thread from `start_thread`. In a copy of the main thread, the interpreter
    would run the program's signal handlers.
    """
    number = clone_number()
    load_libc()
    turn = FORK_SECONDS + FORK_SECONDS_PER_BYTE * resident_size()
    page = call_libc("mmap", 0, WORD, READ_AND_WRITE, SHARED_AND_ANONYMOUS, -1, 0)
    try:
        has_started = Long.from_address(page)
        for attempt in range(ATTEMPTS):
            child = clone(number, turn * 4**attempt, lambda: run_child(work, seconds, has_started))
            deadline = monotonic() + START_SECONDS
            while not has_started.value and monotonic() < deadline:
                sleep(0.001)
            if has_started.value:
                return child
            posix.kill(child, signal.SIGKILL)
            reap(child)
            has_started.value = 0
    finally:
        call_libc("munmap", page, WORD)
    raise TimeoutError(f"{ATTEMPTS} children in a row hung as they started, and were killed")


def clone(number: int, turn: float, in_child: Callable[[], None]) -> int:
    """No other thread asks for the GIL for `turn` seconds, which the fork must take less than."""
    with LongTurns(turn):
        # A collection in the child would run the program's finalizers a second time.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            child = call_libc("syscall", number, 0, 0, 0, 0, 0)
            if child == 0:
                in_child()
            return child
        except OSError as error:
            if error.errno in REFUSALS:
                raise NoSafeFork(f"the system refuses it: {error.strerror}") from None
            raise
        finally:
            if was_collecting:
                gc.enable()


def run_child(work: Work, seconds: int, has_started: Any) -> None:
    """Never returns, so that no code of the program runs and none of its buffers is flushed."""
    try:
        # The alarm ends a child that hangs, whether or not its parent is still there.
        call_libc("signal", signal.SIGALRM, signal.SIG_DFL)
        call_libc("alarm", seconds)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
        # abort() unblocks this signal, whose handler may be the program's crash reporter.
        call_libc("signal", signal.SIGABRT, signal.SIG_DFL)
        call_libc("prctl", SET_NAME, b"pygc-writer")
        forget_gil_waiters()
        # The program's connections would otherwise stay open for as long as the work takes.
        close_all_but_stderr()
        work(lambda: setattr(has_started, "value", 1))
    finally:
        has_started.value = 1
        posix._exit(0)


def forget_gil_waiters() -> None:
    """Releasing the GIL, as any I/O does, can wait for a waiting thread that is not there."""
    gil = GIL[0]
    if gil:
        call_libc("pthread_cond_init", gil + GIL_CONDITION, 0)
        call_libc("pthread_mutex_init", gil + GIL_MUTEX, 0)


def close_all_but_stderr() -> None:
    try:
        highest = max(map(int, posix.listdir("/proc/self/fd")))
    except OSError:
        highest = min(posix.sysconf("SC_OPEN_MAX"), 2**20)
    posix.closerange(0, STDERR)
    posix.closerange(STDERR + 1, highest + 1)


def reap(child: int, waits: bool = True) -> int | None:
    """The signal that killed the child, 0 if it ended by itself, or None if it is still running."""
    try:
        pid, status = posix.waitpid(child, WAIT_FOR_CLONES | (0 if waits else posix.WNOHANG))
    except ChildProcessError:
        return 0
    return posix.WTERMSIG(status) if pid else None
