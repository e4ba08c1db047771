# What `attach` has a thread of the program run. It says how far it is in the status file. The
# dumper is loaded into this namespace, so that a snapshot leaves out both.

import posix
import sys
from time import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

    from pygc_dump.dumping import snapshot
    from pygc_dump.forking import signal
    from pygc_dump.tables import Tables

# Loading the dumper imports these, and the program must not find them afterwards.
IMPORTED_ON_LOADING = {"__future__", "gc", "_opcode", "_opcode_metadata"}


class Attachment:
    def __init__(self, own: "Callable[[bytes, int], int]", deadline: float, gzipped: bool) -> None:
        """`own` opens one of the exchange's files, if it is private to this user."""
        self.own, self.deadline, self.gzipped = own, deadline, gzipped
        self.program = posix.getpid()

    def run(self, read: "Callable[[bytes], bytes]") -> None:
        # A call that an earlier attach left pending may run this too.
        if time() >= self.deadline or not self.tell("started"):
            return
        try:
            absent = IMPORTED_ON_LOADING.difference(sys.modules)
            try:
                exec(read(b"helper"), globals())
            finally:
                for name in absent:
                    sys.modules.pop(name, None)
            snapshot(self.write_heap, True)
        except BaseException as error:
            self.tell_failure(error)

    def write_heap(self, gather: "Callable[[], Tables]") -> None:
        try:
            if posix.getpid() != self.program:
                # A child ends by itself soon after nobody waits for it.
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
                signal.alarm(max(0, int(self.deadline - time())) + 2)
                self.tell(f"writer {posix.getpid()}")
            tables = gather()
            with sys.modules["_io"].open(self.own(b"heap", posix.O_WRONLY), "wb") as file:
                tables.write(file, self.gzipped)
            self.tell("done")
        except BaseException as error:
            self.tell_failure(error)

    def tell(self, line: str) -> bool:
        """Returns whether the line is the file's first."""
        status = self.own(b"status", posix.O_WRONLY | posix.O_APPEND)
        try:
            written = posix.write(status, line.encode("utf-8", "replace") + b"\n")
            return written == posix.lseek(status, 0, 1)
        finally:
            posix.close(status)

    def tell_failure(self, error: BaseException) -> None:
        try:
            self.tell("failed " + " ".join(f"{type(error).__name__}: {error}".split()))
        except OSError:
            pass
