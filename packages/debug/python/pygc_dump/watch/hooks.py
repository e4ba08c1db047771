# Ties the watcher to a process's life: its forks, its waits and its end.

from __future__ import annotations

import gc
import os
import sys
from _thread import get_ident
from time import monotonic, sleep

from ..basics import TYPE_CHECKING, borrow, loaded, require_cpython
from ..forking import NO_FORK_WARNING, REAPED_BY_THE_PROGRAM, posix, signal
from .files import has_mark, set_mark
from .pauses import Pauses
from .signals import Detour, Signals
from .watcher import Settings, Watcher

if TYPE_CHECKING:
    from typing import Any, Callable

SIGNAL_PATIENCE, EXIT_PATIENCE = 2, 120
# For this long after a signal the program is taken to be shutting down, which is not worth a look.
TEARDOWN_SECONDS = 30
# The warning of a fork comes after the last hook, so its filter stays for a while.
FILTER_SECONDS = 1
POLL_SECONDS = 0.01


def watch(control: str) -> None:
    require_cpython()
    Hooks(Settings(control))


class Hooks:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.pauses = settings, Pauses()
        self.callback = self.pauses.callback()
        self.filtered: list[list[Any]] = []
        self.last_fork = 0.0
        self.was_collecting = True
        self.masks: dict[int, Any] = {}
        self.signals = Signals(settings.control, self.on_signal)
        self.begin()
        gc.callbacks.append(self.callback)
        # Not borrowed: before 3.10, importing it afresh drops what was registered.
        __import__("atexit").register(self.on_exit)
        # First and in C, so that no collection runs the program's finalizers in a writer.
        posix.register_at_fork(after_in_child=gc.disable)
        posix.register_at_fork(
            before=self.before_fork, after_in_parent=self.after_fork, after_in_child=self.in_child
        )
        for name in ("wait", "wait3", "wait4", "waitpid"):
            StandIn(name, self.past_our_children(name))
        for name in ("execv", "execve"):
            StandIn(name, self.unmarked(name))
        StandIn("_exit", self.exit_now)

    def begin(self) -> None:
        self.last_signal = float("-inf")
        self.watcher = Watcher(self.settings, self.pauses, self.on_tick)
        self.watcher.start()

    def on_tick(self) -> None:
        while self.filtered and monotonic() - self.last_fork > FILTER_SECONDS:
            filters = self.filtered.pop()
            if NO_FORK_WARNING in filters:
                filters.remove(NO_FORK_WARNING)
        if not self.watcher.is_running and self.callback in gc.callbacks:
            gc.callbacks.remove(self.callback)

    def on_signal(self, name: str) -> None:
        if monotonic() - self.last_signal > TEARDOWN_SECONDS:
            self.last_signal = monotonic()
            mark = f"{self.settings.control}/delayed-{posix.getpid()}"
            set_mark(mark, True)
            try:
                self.watcher.ask(name, SIGNAL_PATIENCE)
                self.let_the_parent_go_first()
            finally:
                set_mark(mark, False)

    def let_the_parent_go_first(self) -> None:
        """A master that sees its workers end before it hears of the signal replaces them."""
        mark = f"{self.settings.control}/delayed-{posix.getppid()}"
        end = monotonic() + SIGNAL_PATIENCE
        while has_mark(mark) and monotonic() < end:
            sleep(POLL_SECONDS)

    def on_exit(self) -> None:
        has_snapshot = monotonic() - self.last_signal <= TEARDOWN_SECONDS
        self.watcher.ask("end" if has_snapshot else "exit", EXIT_PATIENCE)
        self.signals.mark(False)

    def exit_now(self, status: int) -> None:
        """How multiprocessing's children end."""
        try:
            self.on_exit()
        finally:
            posix._exit(status)

    def before_fork(self) -> None:
        if get_ident() == self.watcher.thread:
            return
        self.was_collecting = gc.isenabled()
        if self.signals.ends_on_sigterm():
            # A new child forgets the signals that still await their handler.
            self.masks[get_ident()] = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
        if sys.version_info >= (3, 12) and len(sys._current_frames()) <= 2:
            self.hide_our_thread()

    def hide_our_thread(self) -> None:
        """Or the program would be warned of a thread that is not its own."""
        filters = loaded("warnings", "filters") or borrow("_warnings").filters
        self.last_fork = monotonic()
        if filters[:1] != [NO_FORK_WARNING] or self.watcher.forking.locked():
            filters.insert(0, NO_FORK_WARNING)
            self.filtered.append(filters)

    def after_fork(self) -> None:
        if get_ident() in self.masks:
            signal.pthread_sigmask(signal.SIG_SETMASK, self.masks.pop(get_ident()))

    def in_child(self) -> None:
        if get_ident() == self.watcher.thread:
            return
        if self.was_collecting:
            gc.enable()
        self.pauses.take()
        self.signals.has_had_sigterm = False
        self.begin()
        self.signals.mark(self.signals.ends_on_sigterm())
        self.after_fork()

    def unmarked(self, name: str) -> Callable[..., Any]:
        """What replaces this process answers SIGTERM in its own way."""
        real = getattr(posix, name)

        def execute(*arguments: Any, **options: Any) -> None:
            self.signals.mark(False)
            try:
                real(*arguments, **options)
            finally:
                self.signals.mark(self.signals.ends_on_sigterm())

        return execute

    def past_our_children(self, name: str) -> Callable[..., Any]:
        """A wait for any child may meet the one that lives for a moment at each snapshot."""
        real = getattr(posix, name)

        def wait(*arguments: Any, **options: Any) -> Any:
            while True:
                try:
                    result = real(*arguments, **options)
                except BaseException as error:
                    # From 3.11, this keeps our line out of the program's traceback.
                    error.__traceback__ = error.__traceback__ and error.__traceback__.tb_next
                    raise
                is_the_one_named = name in ("waitpid", "wait4") and result[:1] == arguments[:1]
                if result[0] == 0 or is_the_one_named:
                    return result
                forking = self.watcher.forking
                if forking.acquire(True, 1):
                    forking.release()
                if result[0] not in REAPED_BY_THE_PROGRAM:
                    return result
                REAPED_BY_THE_PROGRAM.remove(result[0])

        return wait


class StandIn(Detour):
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
