# Sends one process's timeline and snapshots to `run`, which writes the files. A worker that has
# switched to another user can therefore still be recorded. recording/receiver.ts has the protocol.

from __future__ import annotations

import sys
from time import monotonic, time

from ..basics import TYPE_CHECKING, import_hidden, posix
from ..dumping import gather_in_child, gather_in_place
from ..forking import STDERR, NoSafeFork, fork_child, reap, time_limit
from ..memory import limitation_note
from ..tables import quoted

if TYPE_CHECKING:
    from typing import Any, Callable

    from ..tables import Tables

sockets = import_hidden("_socket")
TIMELINE_VERSION = 2
LOW_PRIORITY = 5
# A timeline line is dropped if `run` does not accept it in this time, as when `run` is stopped.
LINE_SECONDS = 2


class Series:
    def __init__(self, address: str, may_pause: bool) -> None:
        """With `may_pause`, a snapshot is written in place where there is no safe fork."""
        self.address, self.may_pause = address, may_pause
        self.process, self.parent, self.started = posix.getpid(), posix.getppid(), time()
        self.name = f"{self.process}-{round(self.started * 1000)}"
        self.taken = 0
        self.is_open = False
        self.writers: list[int] = []
        self.connections: list[Any] = []

    def send(self, seconds: float, write_message: Callable[[Any], object]) -> None:
        """Connects once for each message, so that the program never finds a descriptor of ours."""
        connection = sockets.socket(sockets.AF_UNIX, sockets.SOCK_STREAM)
        self.connections.append(connection)
        try:
            connection.settimeout(seconds)
            connection.connect(self.address)
            write_message(connection)
            connection.shutdown(sockets.SHUT_WR)
        finally:
            connection.close()
            self.connections.remove(connection)

    def close_in_child(self) -> None:
        """Closes a connection that our thread had open when the program forked."""
        for connection in self.connections:
            connection.close()

    def opening_lines(self) -> str:
        words = getattr(sys, "orig_argv", None) or getattr(sys, "argv", [])
        header = (
            f'{{"format":"pygc-timeline","version":{TIMELINE_VERSION},"pid":{self.process},'
            f'"parent":{self.parent},"started":{self.started:.3f},'
            f'"command":[{",".join(map(quoted, words))}]}}\n'
        )
        return header + (f'{{"note":{quoted(limitation_note())}}}\n' if limitation_note() else "")

    def log(self, fields: str) -> bool:
        """Appends a line to the timeline. Returns False if `run` cannot be reached."""
        opening = "" if self.is_open else self.opening_lines()
        message = f'timeline {self.name}\n{opening}{{"time":{time():.3f},{fields}}}\n'.encode()
        try:
            self.send(LINE_SECONDS, lambda connection: connection.sendall(message))
        except OSError:
            return False
        self.is_open = True
        return True

    def reap_writers(self, waits: bool = False) -> None:
        self.writers = [each for each in self.writers if reap(each, waits) is None]

    def take_snapshot(self, reason: str) -> None:
        self.taken += 1
        seconds = time_limit()

        def in_child(report_start: Callable[[], None]) -> None:
            posix.closerange(STDERR, STDERR + 1)
            self.send_snapshot(reason, seconds, lambda: gather_at_low_priority(report_start))

        try:
            try:
                # `run` kills the child at the limit and reports it. The child's alarm is a backup.
                self.writers.append(fork_child(in_child, seconds + 2))
                return
            except NoSafeFork as error:
                cause = f"there is no safe fork: {error}"
            if not self.may_pause:
                raise OSError(cause)
            start = monotonic()
            self.send_snapshot(reason, seconds, gather_in_place)
            self.log(f'"stopped":{monotonic() - start:.3f},"cause":{quoted(cause)}')
        except Exception as error:
            self.log(f'"lost":{quoted(str(error) or type(error).__name__)}')

    def send_snapshot(self, reason: str, seconds: int, gather: Callable[[], Tables]) -> None:
        def write_message(connection: Any) -> None:
            name = f"{self.taken:06}-{reason}"
            connection.sendall(f"snapshot {self.name} {name} {posix.getpid()} {seconds}\n".encode())
            try:
                for line in gather().lines():
                    connection.sendall(line)
            except Exception as error:
                connection.sendall(f"\nlost {quoted(str(error) or type(error).__name__)}".encode())

        self.send(seconds, write_message)


def gather_at_low_priority(report_start: Callable[[], None]) -> Tables:
    """Makes the writer yield the CPU to the program, and be the OOM killer's first choice."""
    report_start()
    posix.nice(LOW_PRIORITY)
    try:
        posix.write(posix.open("/proc/self/oom_score_adj", posix.O_WRONLY), b"1000")
    except OSError:
        pass
    return gather_in_child()
