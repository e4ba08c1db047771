# Runs our callback before the program's handler of a signal. signal.signal and signal.getsignal are
# wrapped, so that the program still sees only its own handlers.

from __future__ import annotations

from .basics import TYPE_CHECKING, get_ident, posix, signal

if TYPE_CHECKING:
    from typing import Any, Callable

    from .control import Control


class Forwarder:
    """Forwards a call to what `choose` returns.

    __call__ is a property, so that none of our frames is on the stack or in a traceback.
    """

    def __init__(self, choose: Callable[[], Any]) -> None:
        self.choose = choose

    @property
    def __call__(self) -> Any:
        return self.choose()


class Signals:
    def __init__(
        self, control: Control, names: list[str], before_handler: Callable[[str, bool], bool]
    ) -> None:
        """`before_handler` gets the signal's name, and whether the signal will kill the process.

        If it returns False, the signal is dropped.
        """
        self.control, self.before_handler = control, before_handler
        self.names = {getattr(signal, name): name for name in names}
        self.real_set, self.real_get = signal.signal, signal.getsignal
        self.handlers = {number: self.real_get(number) for number in self.names}
        self.masks: dict[int, Any] = {}
        self.has_had_sigterm = False
        for number, handler in self.handlers.items():
            # getsignal returns None for a handler that C code installed.
            if handler is not None:
                self.set(number, handler)
        # The `signal` module looks these up in `_signal` on each call, so patching here is enough.
        signal.signal, signal.getsignal = self.set, self.get

    def get(self, number: int) -> Any:
        handler = self.real_get(number)
        return self.handlers[number] if type(handler) is Forwarder else handler

    def set(self, number: int, handler: Any) -> Any:
        previous = self.get(number)
        if number not in self.names:
            self.real_set(number, handler)
            return previous
        # SIG_DFL is not wrapped after a SIGTERM. The program is then shutting down, and the
        # ends-on-sigterm mark would make pygc-debug kill it as stuck.
        is_wrapped = callable(handler) or (handler is signal.SIG_DFL and not self.has_had_sigterm)
        wrapper = Forwarder(lambda: self.prepare(number, handler))
        self.real_set(number, wrapper if is_wrapped else handler)
        self.handlers[number] = handler
        self.update_mark()
        return previous

    def unwrap(self) -> None:
        """Reinstalls the program's own handlers, and stops wrapping new ones."""
        names, self.names = self.names, {}
        for number in names:
            if type(self.real_get(number)) is Forwarder:
                self.real_set(number, self.handlers[number])

    def ends_on_sigterm(self) -> bool:
        """Returns whether SIGTERM would kill the program at once if our handler were not there."""
        is_ours = type(self.real_get(signal.SIGTERM)) is Forwarder
        return is_ours and self.handlers[signal.SIGTERM] is signal.SIG_DFL

    def update_mark(self) -> None:
        """Lets pygc-debug kill a process that stays in C code, where our handler cannot run."""
        if self.ends_on_sigterm():
            self.control.set_mark(f"ends-on-sigterm-{posix.getpid()}")
        else:
            self.clear_mark()

    def clear_mark(self) -> None:
        self.control.clear_mark(f"ends-on-sigterm-{posix.getpid()}")

    def prepare(self, number: int, handler: Any) -> Any:
        self.has_had_sigterm |= number == signal.SIGTERM
        is_fatal, delivers = handler is signal.SIG_DFL, True
        try:
            if is_fatal:
                self.clear_mark()
            delivers = self.before_handler(self.names[number], is_fatal)
        finally:
            if is_fatal and delivers:
                self.real_set(number, handler)
                posix.kill(posix.getpid(), number)
        # A container's PID 1 survives a signal with the default action, so it can get here.
        return handler if callable(handler) and delivers else lambda number, frame: None

    def before_fork(self) -> None:
        """Blocks SIGTERM across a fork, since a new child discards signals with unrun handlers."""
        if self.ends_on_sigterm():
            self.masks[get_ident()] = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])

    def after_fork(self) -> None:
        if get_ident() in self.masks:
            signal.pthread_sigmask(signal.SIG_SETMASK, self.masks.pop(get_ident()))
