# Puts a snapshot before whatever the program does on a signal. The program still sets and gets its
# own handlers.

from __future__ import annotations

from .basics import TYPE_CHECKING, get_ident, posix, signal

if TYPE_CHECKING:
    from typing import Any, Callable

    from .control import Control


class Forwarder:
    """Calls what `choose` returns. No frame of ours is then on the stack, or in a traceback."""

    def __init__(self, choose: Callable[[], Any]) -> None:
        self.choose = choose

    @property
    def __call__(self) -> Any:
        return self.choose()


class Signals:
    def __init__(
        self, control: Control, names: list[str], before_handler: Callable[[str, bool], bool]
    ) -> None:
        """`before_handler` gets the signal's name and whether the process is about to die of it.

        It returns false to have the signal dropped.
        """
        self.control, self.before_handler = control, before_handler
        self.names = {getattr(signal, name): name for name in names}
        self.real_set, self.real_get = signal.signal, signal.getsignal
        self.handlers = {number: self.real_get(number) for number in self.names}
        self.masks: dict[int, Any] = {}
        self.has_had_sigterm = False
        for number, handler in self.handlers.items():
            # None is a handler that C code has set.
            if handler is not None:
                self.set(number, handler)
        # The `signal` module looks these up at each call.
        signal.signal, signal.getsignal = self.set, self.get

    def get(self, number: int) -> Any:
        handler = self.real_get(number)
        return self.handlers[number] if type(handler) is Forwarder else handler

    def set(self, number: int, handler: Any) -> Any:
        previous = self.get(number)
        if number not in self.names:
            self.real_set(number, handler)
            return previous
        # A program that restores the default while it shuts down must not look stuck.
        is_wrapped = callable(handler) or (handler is signal.SIG_DFL and not self.has_had_sigterm)
        wrapper = Forwarder(lambda: self.prepare(number, handler))
        self.real_set(number, wrapper if is_wrapped else handler)
        self.handlers[number] = handler
        self.update_mark()
        return previous

    def unwrap(self) -> None:
        """Gives the program's handlers back to the interpreter for good."""
        names, self.names = self.names, {}
        for number in names:
            if type(self.real_get(number)) is Forwarder:
                self.real_set(number, self.handlers[number])

    def ends_on_sigterm(self) -> bool:
        """Whether the program has no handler, so that only ours stands between it and its end."""
        is_ours = type(self.real_get(signal.SIGTERM)) is Forwarder
        return is_ours and self.handlers[signal.SIGTERM] is signal.SIG_DFL

    def update_mark(self) -> None:
        """Our handler waits for bytecode, so pygc-debug must know whom to kill if none comes."""
        if self.ends_on_sigterm():
            self.control.set_mark(f"ends-on-sigterm-{posix.getpid()}")
        else:
            self.clear_mark()

    def clear_mark(self) -> None:
        self.control.clear_mark(f"ends-on-sigterm-{posix.getpid()}")

    def prepare(self, number: int, handler: Any) -> Any:
        self.has_had_sigterm |= number == signal.SIGTERM
        is_fatal, goes_on = handler is signal.SIG_DFL, True
        try:
            if is_fatal:
                self.clear_mark()
            goes_on = self.before_handler(self.names[number], is_fatal)
        finally:
            if is_fatal and goes_on:
                self.real_set(number, handler)
                posix.kill(posix.getpid(), number)
        # The first process of a container outlives a signal that it has no handler for.
        return handler if callable(handler) and goes_on else lambda number, frame: None

    def before_fork(self) -> None:
        """A new child forgets the signals that await their handler, so SIGTERM is held back."""
        if self.ends_on_sigterm():
            self.masks[get_ident()] = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])

    def after_fork(self) -> None:
        if get_ident() in self.masks:
            signal.pthread_sigmask(signal.SIG_SETMASK, self.masks.pop(get_ident()))
