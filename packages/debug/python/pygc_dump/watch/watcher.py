# The thread that records one process. It decides when to add to the timeline and take a snapshot.

from __future__ import annotations

import sys
from time import monotonic, process_time, thread_time

from ..allocations import is_tracing, start_tracing, tracemalloc
from ..basics import TYPE_CHECKING, allocate_lock, get_ident, posix
from ..forking import resident_size, start_thread
from .pauses import Pauses
from .series import Series

if TYPE_CHECKING:
    from typing import Any, Callable

    from ..control import Control

TICK_SECONDS = 0.25
# A Python that ends sooner than this is not recorded, unless it is the command's first.
MIN_LIFETIME = 1
# The default snapshot interval is a tenth of the process's age, clamped to these seconds.
MIN_INTERVAL, MAX_INTERVAL = 1, 60
# Samples are this fraction of the process's age apart, so that the timeline grows logarithmically.
LINE_SPACING = 1 / 400


class Watcher:
    def __init__(
        self,
        control: Control,
        settings: dict[str, str],
        pauses: Pauses,
        on_tick: Callable[[], None],
    ) -> None:
        self.control, self.pauses, self.on_tick = control, pauses, on_tick
        self.every = float(settings["every"])
        self.series = Series(f"{control.folder}/socket", settings["if-no-fork"] == "pause")
        self.started = self.last_snapshot = self.last_line = monotonic()
        self.is_first = control.set_mark("first", must_be_new=True)
        # Each entry is a task for the watcher thread, and a lock to release when the task is done.
        self.tasks: list[tuple[Callable[[], None], Any]] = []
        self.wake_up = allocate_lock()
        self.wake_up.acquire()
        self.thread = 0
        self.must_start_tracing = settings["trace-allocations"] == "1"
        self.is_running = False

    def start(self) -> None:
        try:
            self.requests = self.count_requests()
            self.is_running = True
            start_thread(self.run)
        except (OSError, RuntimeError):
            self.is_running = False

    def count_requests(self) -> int:
        """Returns how many snapshots the user has requested. Raises OSError once `run` has ended.
        """
        return int(posix.stat(f"{self.control.folder}/requests").st_size)

    def is_too_young(self) -> bool:
        is_young = monotonic() - self.started < MIN_LIFETIME
        return is_young and not self.is_first and not self.series.is_open

    def run_task(self, task: Callable[[], None], seconds: float) -> None:
        """Runs a task on the watcher thread, and waits at most `seconds` for it to finish."""
        is_ours = self.series.process == posix.getpid()
        if not (self.is_running and is_ours) or get_ident() == self.thread or self.is_too_young():
            return
        done = allocate_lock()
        done.acquire()
        self.tasks.append((task, done))
        try:
            self.wake_up.release()
        except RuntimeError:
            pass
        done.acquire(True, seconds)

    def run(self) -> None:
        self.thread = get_ident()
        try:
            while self.is_running:
                self.wake_up.acquire(True, min(self.every or 1, TICK_SECONDS))
                self.tick()
        except Exception:
            self.is_running = False
        self.on_tick()
        while self.tasks:
            self.tasks.pop()[1].release()
        self.series.reap_writers(waits=True)

    def tick(self) -> None:
        requests, now = self.count_requests(), monotonic()
        age = now - self.started
        interval = self.every or min(max(age / 10, MIN_INTERVAL), MAX_INTERVAL)
        self.on_tick()
        self.series.reap_writers()
        if self.must_start_tracing:
            self.must_start_tracing = not start_tracing(age)
        if self.tasks:
            while self.tasks:
                self.tasks[0][0]()
                self.tasks.pop(0)[1].release()
        elif requests != self.requests:
            self.requests = requests
            self.record("request")
        elif self.is_too_young():
            self.pauses.aggregate()
        elif now - self.last_snapshot >= interval and not self.series.writers:
            self.record("interval")
        elif now - self.last_line >= age * LINE_SPACING:
            self.record()
        else:
            self.pauses.aggregate()

    def record(self, reason: str = "") -> None:
        """Adds a sample to the timeline. With a reason, also takes a snapshot."""
        self.last_line = monotonic()
        own_time = thread_time() if get_ident() == self.thread else 0
        is_received = self.series.log(
            f'"resident":{resident_size()},"cpu":{process_time() - own_time:.4f},'
            + (f'"snapshot":{self.series.taken + 1},' if reason else "")
            + memory_fields(counts_blocks=bool(reason))
            + self.pauses.take()
        )
        if reason and is_received:
            self.last_snapshot = self.last_line
            self.series.take_snapshot(reason)

    def finish(self, reason: str) -> None:
        self.record(reason)
        self.is_running = False


def memory_fields(counts_blocks: bool) -> str:
    """Returns the JSON fields of a sample that account for memory which snapshots do not show."""
    fields = {}
    if counts_blocks:
        # getallocatedblocks visits every pymalloc pool, and returns 0 if pymalloc is not in use.
        fields["blocks"] = sys.getallocatedblocks()
    if sys.version_info[:2] == (3, 12):
        # Only 3.12 makes every interned string immortal.
        fields["interned"] = getattr(sys, "getunicodeinternedsize")()
    if is_tracing():
        fields["tracing"] = tracemalloc.get_tracemalloc_memory()
    return "".join(f'"{name}":{value},' for name, value in fields.items() if value)
