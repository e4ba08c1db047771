# Ties the watcher to a process's life: its forks, its waits and its end.

from __future__ import annotations

import gc
import os
import sys
from _thread import get_ident
from time import monotonic

from ..basics import TYPE_CHECKING, borrow, loaded, require_cpython
from ..forking import REAPED_BY_THE_PROGRAM, posix, signal
from .files import set_mark
from .pauses import Pauses
from .signals import Signals
from .watcher import Settings, Watcher

if TYPE_CHECKING:
    from typing import Any, Callable

SIGNAL_PATIENCE, EXIT_PATIENCE = 2, 120
# For this long after a signal the program is taken to be shutting down, which is not worth a look.
TEARDOWN_SECONDS = 30


def watch(control: str) -> None:
    require_cpython()
    Hooks(Settings(control))


class Hooks:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.pauses = settings, Pauses()
        self.callback = self.pauses.callback()
        self.filters_added: list[tuple[list[Any], Any]] = []
        self.masks: dict[int, Any] = {}
        self.signals = Signals(settings.control, self.on_signal)
        self.begin()
        gc.callbacks.append(self.callback)
        borrow("atexit").register(self.on_exit)
        posix.register_at_fork(
            before=self.before_fork, after_in_parent=self.after_fork, after_in_child=self.in_child
        )
        replacements = {name: self.past_our_children(name) for name in ("wait", "wait3")}
        replacements.update({name: self.past_our_children(name) for name in ("waitpid", "wait4")})
        vars(os).update(replacements, _exit=self.exit_now)

    def begin(self) -> None:
        self.last_signal = float("-inf")
        self.watcher = Watcher(self.settings, self.pauses, self.on_tick)
        self.watcher.start()

    def on_tick(self) -> None:
        while self.filters_added:
            filters, ours = self.filters_added.pop()
            if ours in filters:
                filters.remove(ours)
        if not self.watcher.is_running and self.callback in gc.callbacks:
            gc.callbacks.remove(self.callback)

    def on_signal(self, name: str) -> None:
        if monotonic() - self.last_signal > TEARDOWN_SECONDS:
            self.last_signal = monotonic()
            self.watcher.ask(name, SIGNAL_PATIENCE)

    def on_exit(self) -> None:
        has_snapshot = monotonic() - self.last_signal <= TEARDOWN_SECONDS
        self.watcher.ask("end" if has_snapshot else "exit", EXIT_PATIENCE)
        set_mark(f"{self.settings.control}/mortal-{posix.getpid()}", False)

    def exit_now(self, status: int) -> None:
        """How multiprocessing's children end."""
        try:
            self.on_exit()
        finally:
            posix._exit(status)

    def before_fork(self) -> None:
        if get_ident() == self.watcher.thread:
            return
        if self.signals.ends_on_sigterm():
            # A new child forgets the signals that still await their handler.
            self.masks[get_ident()] = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
        if sys.version_info >= (3, 12) and len(sys._current_frames()) <= 2:
            self.hide_our_thread()

    def hide_our_thread(self) -> None:
        """Until the next tick, or the program would be warned of a thread that is not its own."""
        filters = loaded("warnings", "filters") or borrow("_warnings").filters
        ours = ("ignore", ForkWarningText, DeprecationWarning, None, 0)
        filters.insert(0, ours)
        self.filters_added.append((filters, ours))

    def after_fork(self) -> None:
        if get_ident() in self.masks:
            signal.pthread_sigmask(signal.SIG_SETMASK, self.masks.pop(get_ident()))

    def in_child(self) -> None:
        if get_ident() == self.watcher.thread:
            return
        self.pauses.take()
        self.begin()
        self.signals.mark()
        self.after_fork()

    def past_our_children(self, name: str) -> Callable[..., Any]:
        """A wait for any child may meet the one that lives for a moment at each snapshot."""
        real = getattr(posix, name)

        def wait(*arguments: Any, **options: Any) -> Any:
            while True:
                result = real(*arguments, **options)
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


class ForkWarningText:
    """Stands for a regular expression in a filter of warnings."""

    pattern = "This process .* is multi-threaded"

    @staticmethod
    def match(text: str) -> bool:
        return text.startswith("This process ") and "is multi-threaded" in text
