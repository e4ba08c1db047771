# The thread that records. Only it forks: the program's own threads may hold a lock that a function
# given to os.register_at_fork waits for.

from __future__ import annotations

from _thread import allocate_lock, get_ident, start_new_thread
from time import monotonic, process_time, thread_time

from ..basics import TYPE_CHECKING
from ..dumping import resident_size
from ..forking import posix, signal
from .pauses import Pauses
from .series import Series

if TYPE_CHECKING:
    from typing import Any, Callable

TICK_SECONDS = 0.25
# With no interval given, it is a quarter of the process's age, within these.
MIN_INTERVAL, MAX_INTERVAL = 1, 60
# Lines of the timeline are this share of the age apart, so that it grows ever more slowly.
LINE_SPACING = 1 / 400


class Settings:
    """What `run` has put in the control folder."""

    def __init__(self, control: str) -> None:
        self.control = control
        with open(f"{control}/settings", "rb") as file:
            runner, every, out = file.read().split(b"\n", 2)
        self.runner, self.every = int(runner), float(every)
        self.out = __import__("os").fsdecode(out)

    def requests(self) -> int:
        """How many snapshots have been asked for. Raises OSError once `run` has ended."""
        posix.kill(self.runner, 0)
        return int(posix.stat(f"{self.control}/requests").st_size)


class Watcher:
    def __init__(self, settings: Settings, pauses: Pauses, on_tick: Callable[[], None]) -> None:
        self.settings, self.pauses, self.on_tick = settings, pauses, on_tick
        self.series = Series(settings.out, settings.control)
        self.started = self.last_snapshot = self.last_line = monotonic()
        # A reason for a snapshot, and a lock to release once it has been taken.
        self.asked: list[tuple[str, Any]] = []
        self.bell, self.forking = allocate_lock(), allocate_lock()
        self.thread = 0
        self.is_running = False

    def start(self) -> None:
        # The thread inherits the mask, so that every signal goes to the program's own threads.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            self.requests = self.settings.requests()
            self.is_running = True
            start_new_thread(self.run, ())
        except (OSError, RuntimeError):
            self.is_running = False
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)

    def ask(self, reason: str, seconds: float) -> None:
        """Waits for a snapshot's fork, but for no longer than this."""
        is_ours = self.series.process == posix.getpid()
        if not (self.is_running and is_ours) or get_ident() == self.thread:
            return
        done = allocate_lock()
        done.acquire()
        self.asked.append((reason, done))
        try:
            self.bell.release()
        except RuntimeError:
            pass
        done.acquire(True, seconds)

    def run(self) -> None:
        self.thread = get_ident()
        try:
            while self.is_running:
                self.bell.acquire(True, min(self.settings.every or 1, TICK_SECONDS))
                self.tick()
        except Exception:
            self.is_running = False
        self.on_tick()
        while self.asked:
            self.asked.pop()[1].release()

    def tick(self) -> None:
        requests, now = self.settings.requests(), monotonic()
        age = now - self.started
        interval = self.settings.every or min(max(age / 4, MIN_INTERVAL), MAX_INTERVAL)
        self.on_tick()
        if self.asked:
            reason = self.asked[0][0]
            self.record(reason)
            self.is_running = reason != "exit"
            self.asked.pop(0)[1].release()
        elif requests != self.requests:
            self.requests = requests
            self.record("request")
        elif now - self.last_snapshot >= interval and not self.series.is_busy():
            self.record("interval")
        elif now - self.last_line >= age * LINE_SPACING:
            self.record("")
        else:
            self.pauses.add_up()

    def record(self, reason: str) -> None:
        self.last_line = monotonic()
        takes_one = reason not in ("", "end")
        self.series.log(
            f'"resident":{resident_size()},"cpu":{process_time() - thread_time():.4f},'
            + (f'"snapshot":{self.series.taken + 1},' if takes_one else "")
            + self.pauses.take()
        )
        if takes_one:
            self.last_snapshot = self.last_line
            with self.forking:
                self.series.take_snapshot(reason)
