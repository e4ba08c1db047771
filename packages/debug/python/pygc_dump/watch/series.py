# One process's folder: its timeline and its snapshots. docs/servers.md has the format.

from __future__ import annotations

import sys
from time import time

from ..basics import TYPE_CHECKING
from ..dumping import deliver_in_child, snapshot
from ..forking import STDERR, posix
from ..tables import quoted
from .files import append, set_mark

if TYPE_CHECKING:
    from typing import Callable

    from ..tables import Tables

TIMELINE_VERSION = 1
LOW_PRIORITY = 5
# Or a program that forks faster than snapshots are written would fill the machine with writers.
MAX_WRITERS = max(32, 4 * (posix.cpu_count() or 1))


class Series:
    def __init__(self, out: str, control: str) -> None:
        self.process, self.parent, self.started = posix.getpid(), posix.getppid(), time()
        name = f"{self.process}-{round(self.started * 1000)}"
        self.folder = f"{out}/{name}"
        self.control = control
        # While a child writes a snapshot, a file in the control folder has a name that begins so.
        self.busy_mark = f"busy-{name}-"
        self.taken = 0
        self.is_open = False

    def open(self) -> None:
        if self.is_open:
            return
        command = ",".join(map(quoted, getattr(sys, "orig_argv", None) or sys.argv))
        header = (
            f'{{"format":"pygc-timeline","version":{TIMELINE_VERSION},"pid":{self.process},'
            f'"parent":{self.parent},"started":{self.started:.3f},"command":[{command}]}}'
        )
        try:
            posix.mkdir(self.folder, 0o700)
        except FileExistsError:
            pass
        append(f"{self.folder}/timeline.jsonl", f"\n{header}\n")
        self.is_open = True

    def log(self, fields: str) -> None:
        """A full disk may cut a line short, so each begins on a new one."""
        try:
            self.open()
            append(f"{self.folder}/timeline.jsonl", f'\n{{"time":{time():.3f},{fields}}}')
        except OSError:
            pass

    def is_busy(self) -> bool:
        return any(name.startswith(self.busy_mark) for name in posix.listdir(self.control))

    def writers(self) -> int:
        """Of every process in the recording."""
        return sum(name.startswith("busy-") for name in posix.listdir(self.control))

    def take_snapshot(self, reason: str, fork: bool = True) -> None:
        self.taken += 1
        path = f"{self.folder}/{self.taken:06}-{reason}.pygc.gz"
        mark = f"{self.control}/{self.busy_mark}{self.taken}"

        def deliver(gather: Callable[[], Tables]) -> None:
            self.save(gather, path, mark)

        set_mark(mark, True)
        try:
            self.open()
            if self.writers() > MAX_WRITERS:
                raise OSError("too many snapshots were being written at once")
            # The collector stays on here, where the program's threads could see it go off.
            if not (fork and deliver_in_child(deliver)):
                snapshot(deliver, fork=False)
        except Exception as error:
            set_mark(mark, False)
            if fork and type(error) is RuntimeError:
                # 3.12 refuses to fork once it has begun to shut down.
                self.taken -= 1
                return self.take_snapshot(reason, fork=False)
            self.note_loss(error)

    def save(self, gather: Callable[[], Tables], path: str, mark: str) -> None:
        writer = posix.getpid()
        try:
            set_mark(f"{mark}.{writer}", True)
            set_mark(mark, False)
            if writer != self.process:
                stand_aside()
            tables = gather()
            disk = posix.statvfs(self.folder)
            if disk.f_bavail * disk.f_frsize < len(tables.rows) + len(tables.targets):
                raise OSError("the disk is nearly full")
            tables.save(path)
        except Exception as error:
            self.note_loss(error)
        finally:
            set_mark(f"{mark}.{writer}", False)

    def note_loss(self, error: Exception) -> None:
        self.log(f'"lost":{quoted(str(error) or type(error).__name__)}')


def stand_aside() -> None:
    """A writer leaves the program its stderr and the processor, and is the first to be killed."""
    posix.closerange(STDERR, STDERR + 1)
    posix.nice(LOW_PRIORITY)
    try:
        append("/proc/self/oom_score_adj", "1000")
    except OSError:
        pass
