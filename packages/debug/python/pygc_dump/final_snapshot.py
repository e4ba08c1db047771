# Takes the single snapshot of `pygc-debug dump`, at SIGTERM or else when the program ends.

from __future__ import annotations

import sys

from .basics import TYPE_CHECKING, posix
from .dumping import warn_of_loss, dump
from .signals import Signals

if TYPE_CHECKING:
    from .control import Control


class FinalSnapshot:
    def __init__(self, path: str, control: Control) -> None:
        self.path, self.control, self.process = path, control, posix.getpid()
        self.has_begun = self.is_writing = False
        control.set_mark("first", str(self.process))
        if sys.platform == "emscripten":
            return
        self.signals = Signals(control, ["SIGTERM"], self.on_signal)
        if hasattr(posix, "register_at_fork"):
            posix.register_at_fork(
                before=self.signals.before_fork,
                after_in_parent=self.signals.after_fork,
                after_in_child=self.in_child,
            )

    def is_due(self) -> bool:
        return posix.getpid() == self.process and not self.has_begun

    def take(self) -> None:
        if not self.is_due():
            return
        self.has_begun = self.is_writing = True
        self.control.clear_mark(f"ends-on-sigterm-{self.process}")
        try:
            dump(self.path)
        except Exception as error:
            warn_of_loss(str(error))
        finally:
            self.is_writing = False

    def on_signal(self, name: str, is_fatal: bool) -> bool:
        # `timeout` may send SIGTERM twice, and the second signal must not cut the snapshot short.
        if self.is_writing:
            return False
        if self.is_due():
            self.control.set_mark("sigterm")
        self.take()
        return True

    def in_child(self) -> None:
        self.control.set_mark("children")
        self.signals.unwrap()
        self.signals.after_fork()
