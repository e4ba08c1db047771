# Ties the watcher to a process's life: its signals, its forks and its end.

from __future__ import annotations

import gc
import os
import sys
from time import monotonic

from ..basics import TYPE_CHECKING, borrow, loaded, posix, sleep
from ..signals import Forwarder, Signals
from ..switch_interval import restore_interval
from .pauses import Pauses
from .watcher import Watcher

if TYPE_CHECKING:
    from typing import Any, Callable

    from ..control import Control

# The longest that the program waits for a snapshot, in seconds.
SIGNAL_PATIENCE, EXIT_PATIENCE = 2, 120
# For this long after a signal the program is taken to be shutting down, and gets no more snapshots.
TEARDOWN_SECONDS = 30
# The warning about a fork comes after the last at-fork hook, so its filter stays for a while.
FILTER_SECONDS = 1
POLL_SECONDS = 0.01


class ForkWarningText:
    """Stands for a regular expression in a filter of warnings."""

    pattern = "This process .* is multi-threaded"

    @staticmethod
    def match(text: str) -> bool:
        return text.startswith("This process ") and "is multi-threaded" in text


NO_FORK_WARNING = ("ignore", ForkWarningText, DeprecationWarning, None, 0)


class Hooks:
    def __init__(self, control: Control, settings: dict[str, str], in_uwsgi: bool = False) -> None:
        self.control, self.settings, self.pauses = control, settings, Pauses()
        self.callback = self.pauses.callback()
        self.filtered: list[list[Any]] = []
        self.last_fork = 0.0
        # uWSGI handles signals in C, and a handler of ours would replace its own.
        self.signals = Signals(control, [] if in_uwsgi else ["SIGTERM", "SIGINT"], self.on_signal)
        self.create_watcher()
        if in_uwsgi:
            # An idle worker may keep the GIL from the thread, and should still be listed.
            self.watcher.record()
        self.watcher.start()
        gc.callbacks.append(self.callback)
        # Not borrowed: before 3.10, importing it afresh drops what was registered.
        __import__("atexit").register(self.on_exit)
        posix.register_at_fork(
            before=self.before_fork,
            after_in_parent=self.signals.after_fork,
            after_in_child=self.in_child,
        )
        for name in ("execv", "execve"):
            OsFunction(name, self.unmarked(name))
        OsFunction("_exit", self.exit_now)

    def create_watcher(self) -> None:
        self.last_signal = float("-inf")
        self.watcher = Watcher(self.control, self.settings, self.pauses, self.on_tick)

    def on_tick(self) -> None:
        while self.filtered and monotonic() - self.last_fork > FILTER_SECONDS:
            filters = self.filtered.pop()
            if NO_FORK_WARNING in filters:
                filters.remove(NO_FORK_WARNING)
        if not self.watcher.is_running and self.callback in gc.callbacks:
            gc.callbacks.remove(self.callback)

    def on_signal(self, name: str, is_fatal: bool) -> bool:
        if monotonic() - self.last_signal > TEARDOWN_SECONDS:
            self.last_signal = monotonic()
            mark = f"delayed-{posix.getpid()}"
            self.control.set_mark(mark)
            try:
                self.watcher.ask(lambda: self.watcher.record(name), SIGNAL_PATIENCE)
                self.wait_for_parents_snapshot()
            finally:
                self.control.clear_mark(mark)
        if is_fatal:
            self.leave_no_zombie()
        return True

    def wait_for_parents_snapshot(self) -> None:
        """A master that sees its workers end before it handles the signal would replace them."""
        end = monotonic() + SIGNAL_PATIENCE
        while self.control.has_mark(f"delayed-{posix.getppid()}") and monotonic() < end:
            sleep(POLL_SECONDS)

    def on_exit(self) -> None:
        has_snapshot = monotonic() - self.last_signal <= TEARDOWN_SECONDS
        self.signals.clear_mark()
        self.watcher.ask(lambda: self.watcher.finish("" if has_snapshot else "exit"), EXIT_PATIENCE)
        self.leave_no_zombie()

    def leave_no_zombie(self) -> None:
        """As PID 1, `run` would inherit our writers, and Node cannot reap an inherited child."""
        if self.settings["runner"] == "1":
            self.watcher.series.reap_writers(waits=True)

    def exit_now(self, status: int) -> None:
        """Replaces os._exit, through which multiprocessing's children end."""
        try:
            self.on_exit()
        finally:
            posix._exit(status)

    def before_fork(self) -> None:
        self.signals.before_fork()
        if sys.version_info >= (3, 12) and borrow("_thread")._count() <= 1:
            self.hide_fork_warning()

    def hide_fork_warning(self) -> None:
        """From 3.12, os.fork would warn the program about a thread that is not its own."""
        filters = loaded("warnings", "filters") or borrow("_warnings").filters
        self.last_fork = monotonic()
        if filters[:1] != [NO_FORK_WARNING]:
            filters.insert(0, NO_FORK_WARNING)
            self.filtered.append(filters)

    def in_child(self) -> None:
        restore_interval()
        self.watcher.series.close_in_child()
        self.pauses.take()
        self.signals.has_had_sigterm = False
        self.create_watcher()
        self.watcher.start()
        self.signals.update_mark()
        self.signals.after_fork()

    def unmarked(self, name: str) -> Callable[..., Any]:
        """Wraps os.exec*, since the program that replaces this one has its own way with SIGTERM."""
        real = getattr(posix, name)

        def execute(*arguments: Any, **options: Any) -> None:
            self.signals.clear_mark()
            try:
                real(*arguments, **options)
            finally:
                self.signals.update_mark()

        return execute


class OsFunction(Forwarder):
    """Replaces a function of `os`. Like that, it is pickled by name and never becomes a method."""

    def __init__(self, name: str, function: Callable[..., Any]) -> None:
        super().__init__(lambda: function)
        self.__module__, self.__name__ = "os", name
        real = getattr(os, name)
        if real in os.supports_fd:
            os.supports_fd.add(self)
        setattr(os, name, self)

    def __reduce__(self) -> str:
        return self.__name__
