# Hooks the watcher into the process's signals, forks and exit.

from __future__ import annotations

import gc
import os
import sys
from time import monotonic

from ..basics import TYPE_CHECKING, import_hidden, loaded_attr, posix, sleep
from ..signals import Forwarder, Signals
from ..switch_interval import restore_interval
from .pauses import Pauses
from .watcher import Watcher

if TYPE_CHECKING:
    from typing import Any, Callable

    from ..control import Control

# The longest that the program waits for a snapshot at a signal and at exit, in seconds.
SIGNAL_TIMEOUT, EXIT_TIMEOUT = 2, 120
# For this long after a signal, another signal or the exit takes no second snapshot.
TEARDOWN_SECONDS = 30
# os.fork warns after the last at-fork hook has run, so the warning filter stays for this long.
FILTER_SECONDS = 1
POLL_SECONDS = 0.01


class ForkWarningText:
    """Acts as the compiled regular expression in a warnings filter, without importing `re`."""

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
            # An idle worker may never release the GIL to our thread, so record a first sample now.
            self.watcher.record()
        self.watcher.start()
        gc.callbacks.append(self.callback)
        # This is a normal import, because before 3.10 importing atexit again clears its callbacks.
        __import__("atexit").register(self.on_exit)
        posix.register_at_fork(
            before=self.before_fork,
            after_in_parent=self.signals.after_fork,
            after_in_child=self.in_child,
        )
        for name in ("execv", "execve"):
            OsFunction(name, self.wrap_exec(name))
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
                self.watcher.run_task(lambda: self.watcher.record(name), SIGNAL_TIMEOUT)
                self.wait_for_parents_snapshot()
            finally:
                self.control.clear_mark(mark)
        if is_fatal:
            self.leave_no_zombie()
        return True

    def wait_for_parents_snapshot(self) -> None:
        """Delays a worker, since a master that saw it exit before the signal would replace it."""
        end = monotonic() + SIGNAL_TIMEOUT
        while self.control.has_mark(f"delayed-{posix.getppid()}") and monotonic() < end:
            sleep(POLL_SECONDS)

    def on_exit(self) -> None:
        reason = "exit" if monotonic() - self.last_signal > TEARDOWN_SECONDS else ""
        self.signals.clear_mark()
        self.watcher.run_task(lambda: self.watcher.finish(reason), EXIT_TIMEOUT)
        self.leave_no_zombie()

    def leave_no_zombie(self) -> None:
        """Reaps our writers if `run` is PID 1. It would inherit them, and Node cannot reap them."""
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
        if sys.version_info >= (3, 12) and import_hidden("_thread")._count() <= 1:
            self.hide_fork_warning()

    def hide_fork_warning(self) -> None:
        """From 3.12 os.fork warns in a multi-threaded process, and the only other thread is ours.
        """
        filters = loaded_attr("warnings", "filters") or import_hidden("_warnings").filters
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

    def wrap_exec(self, name: str) -> Callable[..., Any]:
        """Wraps os.exec* to clear the ends-on-sigterm mark, which may not hold for the new program.
        """
        real = getattr(posix, name)

        def execute(*arguments: Any, **options: Any) -> None:
            self.signals.clear_mark()
            try:
                real(*arguments, **options)
            finally:
                self.signals.update_mark()

        return execute


class OsFunction(Forwarder):
    """Replaces an `os` function. Like a built-in, it pickles by name and never binds as a method.
    """

    def __init__(self, name: str, function: Callable[..., Any]) -> None:
        super().__init__(lambda: function)
        self.__module__, self.__name__ = "os", name
        real = getattr(os, name)
        if real in os.supports_fd:
            os.supports_fd.add(self)
        setattr(os, name, self)

    def __reduce__(self) -> str:
        return self.__name__
