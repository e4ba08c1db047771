# Forks a child that runs only the dumper's code, so that the program pauses only for the fork.
#
# fork() would run every library's pthread_atfork handlers, and OpenBLAS's handler waits for its
# busy threads. So this module makes Linux's clone system call directly, with the GIL held. The
# child has no exit signal, so the program gets no SIGCHLD and its wait() never returns the child.
#
# The child has one thread, and inherits every lock in whatever state the other threads left it. It
# reinitializes the GIL's mutex and condition variable. It can still deadlock, if another thread
# held some other lock or had just requested the GIL. So the child must report that it has started,
# and it has a time limit.

from __future__ import annotations

import gc
import sys
from time import monotonic

from .basics import TYPE_CHECKING, posix, signal, sleep, unpatched
from .memory import WORD, ThisProgram, ctypes, gil_address, zero_words
from .switch_interval import LongSwitchInterval

if TYPE_CHECKING:
    from typing import Any, Callable

    # The child's task. It calls its argument to report that it has started and the parent may go
    # on.
    Work = Callable[[Callable[[], None]], None]

# The number of the clone system call, by the first word of the interpreter's platform triplet.
CLONE_NUMBERS = {
    "x86_64": 56, "aarch64": 220, "riscv64": 220, "loongarch64": 220,
    "i386": 120, "arm": 120, "powerpc64le": 120, "s390x": 120,
}
# EPERM, EINVAL and ENOSYS: a sandbox or an emulator does not allow this kind of clone.
REFUSAL_ERRNOS = (1, 22, 38)
PROT_READ_WRITE, MAP_SHARED_ANONYMOUS = 0x3, 0x21
WCLONE = 0x40000000
PR_SET_NAME = 15
# The place in `struct _gil_runtime_state` of a pthread_cond_t, which takes 48 bytes on Linux, and
# of the pthread_mutex_t after it, whose state is in its first 24.
GIL_LOCKS, GIL_LOCKS_SIZE = 4 * WORD, 48 + 24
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
        """A C function that is called without releasing the GIL."""

        _flags_ = ctypes.FUNCFLAG_CDECL | ctypes.FUNCFLAG_PYTHONAPI | ctypes.FUNCFLAG_USE_ERRNO
        _restype_ = Long

LIBC_NAMES = ("syscall", "mmap", "munmap", "signal", "alarm", "prctl")
# Caches the address of the GIL's state.
GIL: list[int] = []
# A ctypes function is in a reference cycle, so dropping one would leave garbage in the program.
LIBC: dict[str, Any] = {}


class NoSafeFork(Exception):
    """The process cannot be forked safely. The message says why."""


def load_libc() -> None:
    """Resolves symbols before the fork, since a lookup releases the GIL and takes a lock."""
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
    """Returns the resident set size in bytes, or 0 where /proc does not give it."""
    try:
        # The program's tests may have patched open(), so this uses system calls.
        file = posix.open("/proc/self/statm", posix.O_RDONLY)
        try:
            return int(posix.read(file, 256).split()[1]) * int(posix.sysconf("SC_PAGE_SIZE"))
        finally:
            posix.close(file)
    except (AttributeError, OSError, ValueError, IndexError):
        return 0


def time_limit() -> int:
    """Returns how many seconds a child of this process may take to write a snapshot."""
    return int(WRITE_SECONDS + WRITE_SECONDS_PER_BYTE * resident_size())


def start_thread(function: Callable[[], None]) -> None:
    """Starts an OS thread, even under gevent. The thread and its children block all signals."""
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        unpatched("_thread", "start_new_thread")(function, ())
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, blocked)


def fork_child(work: Work, seconds: int) -> int:
    """Returns the pid of a child that has started `work`. The caller must `reap` that child.

    Call this only on a thread from `start_thread`. In a copy of the main thread, the interpreter
    would run the program's signal handlers.
    """
    number = clone_number()
    load_libc()
    interval = FORK_SECONDS + FORK_SECONDS_PER_BYTE * resident_size()
    page = call_libc("mmap", 0, WORD, PROT_READ_WRITE, MAP_SHARED_ANONYMOUS, -1, 0)
    try:
        has_started = Long.from_address(page)
        for attempt in range(ATTEMPTS):
            child = clone(
                number, interval * 4**attempt, lambda: run_child(work, seconds, has_started)
            )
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


def clone(number: int, interval: float, in_child: Callable[[], None]) -> int:
    """The fork must finish within `interval` seconds, or a waiting thread will request the GIL."""
    with LongSwitchInterval(interval):
        # A collection in the child would run the program's finalizers a second time.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            child = call_libc("syscall", number, 0, 0, 0, 0, 0)
            if child == 0:
                in_child()
            return child
        except OSError as error:
            if error.errno in REFUSAL_ERRNOS:
                raise NoSafeFork(f"the system refuses it: {error.strerror}") from None
            raise
        finally:
            if was_collecting:
                gc.enable()


def run_child(work: Work, seconds: int, has_started: Any) -> None:
    """Never returns, so that no code of the program runs and none of its buffers is flushed."""
    try:
        reinit_gil_locks()
        # The alarm ends a child that hangs, whether or not its parent is still there.
        call_libc("signal", signal.SIGALRM, signal.SIG_DFL)
        call_libc("alarm", seconds)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
        # abort() unblocks SIGABRT, and the inherited handler may be the program's crash reporter.
        call_libc("signal", signal.SIGABRT, signal.SIG_DFL)
        call_libc("prctl", PR_SET_NAME, b"pygc-writer")
        # The program's connections would otherwise stay open for as long as the work takes.
        close_all_but_stderr()
        work(lambda: setattr(has_started, "value", 1))
    finally:
        has_started.value = 1
        posix._exit(0)


def reinit_gil_locks() -> None:
    """Otherwise releasing the GIL, as I/O does, could wait for a thread that the child lacks.

    A new lock is all zeros. Calling pthread_cond_init would be too late, because from 3.14 a ctypes
    call first runs the program's audit hooks, and those can release the GIL.
    """
    if GIL[0]:
        zero_words(GIL[0] + GIL_LOCKS, GIL_LOCKS_SIZE)


def close_all_but_stderr() -> None:
    try:
        highest = max(map(int, posix.listdir("/proc/self/fd")))
    except OSError:
        highest = min(posix.sysconf("SC_OPEN_MAX"), 2**20)
    posix.closerange(0, STDERR)
    posix.closerange(STDERR + 1, highest + 1)


def reap(child: int, waits: bool = True) -> int | None:
    """Returns the signal that killed the child, 0 if it exited, or None if it is still running."""
    try:
        pid, status = posix.waitpid(child, WCLONE | (0 if waits else posix.WNOHANG))
    except ChildProcessError:
        return 0
    return posix.WTERMSIG(status) if pid else None
