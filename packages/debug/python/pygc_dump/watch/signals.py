# Puts a snapshot before whatever the program does on SIGTERM and SIGINT. The program still sets and
# gets its own handlers.

from __future__ import annotations

from ..basics import TYPE_CHECKING
from ..forking import posix, signal
from .files import set_mark

if TYPE_CHECKING:
    from typing import Any, Callable


class Detour:
    """Calls what `choose` returns. No frame of ours is then on the stack, or in a traceback."""

    def __init__(self, choose: Callable[[], Any]) -> None:
        self.choose = choose

    @property
    def __call__(self) -> Any:
        return self.choose()


class Signals:
    def __init__(self, control: str, before_handler: Callable[[str], None]) -> None:
        self.control, self.before_handler = control, before_handler
        self.names = {signal.SIGTERM: "SIGTERM", signal.SIGINT: "SIGINT"}
        self.real_set, self.real_get = signal.signal, signal.getsignal
        self.handlers = {number: self.real_get(number) for number in self.names}
        self.has_had_sigterm = False
        for number, handler in self.handlers.items():
            # None is a handler that C code has set.
            if handler is not None:
                self.set(number, handler)
        # The `signal` module looks these up at each call.
        signal.signal, signal.getsignal = self.set, self.get

    def get(self, number: int) -> Any:
        handler = self.real_get(number)
        return self.handlers[number] if type(handler) is Detour else handler

    def set(self, number: int, handler: Any) -> Any:
        if number not in self.names:
            return self.real_set(number, handler)
        previous = self.get(number)
        # A program that restores the default while it shuts down must not look stuck to `run`.
        is_wrapped = callable(handler) or (handler is signal.SIG_DFL and not self.has_had_sigterm)
        detour = Detour(lambda: self.prepare(number, handler))
        self.real_set(number, detour if is_wrapped else handler)
        self.handlers[number] = handler
        self.mark(self.ends_on_sigterm())
        return previous

    def ends_on_sigterm(self) -> bool:
        """By way of a handler of ours."""
        is_ours = type(self.real_get(signal.SIGTERM)) is Detour
        return is_ours and self.handlers[signal.SIGTERM] is signal.SIG_DFL

    def mark(self, is_mortal: bool) -> None:
        """A handler waits for bytecode, so `run` must know when to end a process that is in C."""
        set_mark(f"{self.control}/mortal-{posix.getpid()}", is_mortal)

    def prepare(self, number: int, handler: Any) -> Any:
        self.has_had_sigterm |= number == signal.SIGTERM
        try:
            self.before_handler(self.names[number])
        finally:
            if handler is signal.SIG_DFL:
                self.mark(False)
                self.real_set(number, handler)
                posix.kill(posix.getpid(), number)
        # The first process of a container outlives a signal that it has no handler for.
        return handler if callable(handler) else lambda number, frame: None
