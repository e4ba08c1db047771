# The script that `attach` runs in a new thread of the program. It reports progress in the status
# file. It loads the dumper into its own namespace, so that a snapshot leaves out both.

import posix
import sys
from time import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

    from pygc_dump.basics import require_cpython, sleep
    from pygc_dump.dumping import Writer, gather_in_place
    from pygc_dump.forking import NoSafeFork
    from pygc_dump.memory import limitation_note
    from pygc_dump.tables import Tables

# Loading the dumper imports these modules, which must not stay in the program's sys.modules.
IMPORTED_ON_LOADING = {"__future__", "gc", "_opcode", "_opcode_metadata"}


class Attachment:
    def __init__(
        self, opener: "Callable[[bytes, int], int]", deadline: float, gzipped: bool, may_pause: bool
    ) -> None:
        """`opener` opens a file in the exchange folder, if the file is private to this user."""
        self.opener, self.deadline, self.gzipped = opener, deadline, gzipped
        self.may_pause = may_pause

    def run(self, read: "Callable[[bytes], bytes]") -> None:
        # A pending call from an earlier attach can run this script a second time. Only the run that
        # writes the status file's first line continues.
        if time() >= self.deadline or not self.report("started"):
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
            self.report_failure(f"{type(error).__name__}: {error}")

    def take_snapshot(self) -> None:
        require_cpython()
        if limitation_note():
            self.report(f"note {limitation_note()}")
        try:
            # The child's alarm kills it two seconds after `attach` has stopped waiting.
            writer = Writer(self.save, self.report_failure, max(0, int(self.deadline - time())) + 2)
        except NoSafeFork as error:
            cause = f"there is no safe fork: {error}"
        else:
            # The bootstrap clears this namespace when we return, and the writer's thread needs it.
            while not writer.is_done:
                sleep(0.05)
            return
        if not self.may_pause:
            return self.report_failure(cause)
        start = time()
        self.write(gather_in_place())
        self.report(
            f"note the program was stopped for {time() - start:.2f} s, since {cause}. "
            "--if-no-fork skip prevents that"
        )
        self.report("done")

    def save(self, tables: "Tables") -> None:
        self.write(tables)
        self.report("done")

    def write(self, tables: "Tables") -> None:
        with sys.modules["_io"].open(self.opener(b"heap", posix.O_WRONLY), "wb") as file:
            tables.write(file, self.gzipped)

    def report(self, line: str) -> bool:
        """Appends a line to the status file. Returns whether the file was empty before."""
        status = self.opener(b"status", posix.O_WRONLY | posix.O_APPEND)
        try:
            written = posix.write(status, line.encode("utf-8", "replace") + b"\n")
            return written == posix.lseek(status, 0, 1)
        finally:
            posix.close(status)

    def report_failure(self, cause: str) -> None:
        try:
            self.report("failed " + " ".join(cause.split()))
        except OSError:
            pass
