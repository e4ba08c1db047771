# What `attach` has a thread of the program run. It says how far it is in the status file. The
# dumper is loaded into this namespace, so that a snapshot leaves out both.

import posix
import sys
from time import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

    from pygc_dump.basics import require_cpython, sleep
    from pygc_dump.dumping import Writer, gather_in_place
    from pygc_dump.forking import NoSafeFork
    from pygc_dump.memory import what_is_left_out
    from pygc_dump.tables import Tables

# Loading the dumper imports these, and the program must not find them afterwards.
IMPORTED_ON_LOADING = {"__future__", "gc", "_opcode", "_opcode_metadata"}


class Attachment:
    def __init__(
        self, own: "Callable[[bytes, int], int]", deadline: float, gzipped: bool, may_pause: bool
    ) -> None:
        """`own` opens one of the exchange's files, if it is private to this user."""
        self.own, self.deadline, self.gzipped = own, deadline, gzipped
        self.may_pause = may_pause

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
            self.take_snapshot()
        except BaseException as error:
            self.tell_failure(f"{type(error).__name__}: {error}")

    def take_snapshot(self) -> None:
        require_cpython()
        if what_is_left_out():
            self.tell(f"note {what_is_left_out()}")
        try:
            # The child ends by itself soon after `attach` has stopped waiting for it.
            writer = Writer(self.save, self.tell_failure, max(0, int(self.deadline - time())) + 2)
        except NoSafeFork as error:
            cause = f"there is no safe fork: {error}"
        else:
            # This namespace is cleared on our return, and the writer's thread needs it.
            while not writer.is_done:
                sleep(0.05)
            return
        if not self.may_pause:
            return self.tell_failure(cause)
        start = time()
        self.write(gather_in_place())
        self.tell(
            f"note the program was stopped for {time() - start:.2f} s, since {cause}. "
            "--if-no-fork skip prevents that"
        )
        self.tell("done")

    def save(self, tables: "Tables") -> None:
        self.write(tables)
        self.tell("done")

    def write(self, tables: "Tables") -> None:
        with sys.modules["_io"].open(self.own(b"heap", posix.O_WRONLY), "wb") as file:
            tables.write(file, self.gzipped)

    def tell(self, line: str) -> bool:
        """Returns whether the line is the file's first."""
        status = self.own(b"status", posix.O_WRONLY | posix.O_APPEND)
        try:
            written = posix.write(status, line.encode("utf-8", "replace") + b"\n")
            return written == posix.lseek(status, 0, 1)
        finally:
            posix.close(status)

    def tell_failure(self, cause: str) -> None:
        try:
            self.tell("failed " + " ".join(cause.split()))
        except OSError:
            pass
