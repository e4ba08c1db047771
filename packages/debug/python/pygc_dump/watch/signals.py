# Puts a snapshot before whatever the program does on SIGTERM and SIGINT. The program still sets and
# gets its own handlers.

from __future__ import annotations

from ..basics import TYPE_CHECKING
from ..forking import posix, signal
from .files import set_mark

if TYPE_CHECKING:
    from typing import Any, Callable


class Signals:
    def __init__(self, control: str, before_handler: Callable[[str], None]) -> None:
        self.control, self.before_handler = control, before_handler
        self.names = {signal.SIGTERM: "SIGTERM", signal.SIGINT: "SIGINT"}
        self.real_set, self.real_get = signal.signal, signal.getsignal
        self.handlers = {number: self.real_get(number) for number in self.names}
        self.ours = self.handle
        for number, handler in self.handlers.items():
            # None is a handler that C code has set.
            if handler is not None:
                self.set(number, handler)
        # The `signal` module looks these up at each call.
        signal.signal, signal.getsignal = self.set, self.get

    def get(self, number: int) -> Any:
        handler = self.real_get(number)
        return self.handlers[number] if handler is self.ours else handler

    def set(self, number: int, handler: Any) -> Any:
        previous = self.get(number)
        is_wrapped = number in self.names and (callable(handler) or handler is signal.SIG_DFL)
        self.real_set(number, self.ours if is_wrapped else handler)
        if number in self.names:
            self.handlers[number] = handler
            self.mark()
        return previous

    def ends_on_sigterm(self) -> bool:
        return self.handlers[signal.SIGTERM] is signal.SIG_DFL

    def mark(self) -> None:
        """A handler waits for bytecode, so `run` must know when to end a process that is in C."""
        set_mark(f"{self.control}/mortal-{posix.getpid()}", self.ends_on_sigterm())

    def handle(self, number: int, frame: Any) -> None:
        handler = self.handlers[number]
        try:
            self.before_handler(self.names[number])
            if handler is not signal.SIG_DFL:
                handler(number, frame)
        except BaseException as error:
            # The program's traceback has no line of ours.
            error.__traceback__ = error.__traceback__ and error.__traceback__.tb_next
            raise
        finally:
            if handler is signal.SIG_DFL:
                self.real_set(number, handler)
                posix.kill(posix.getpid(), number)
