# Follows a program for `pygc-debug dump`: its SIGTERM, and whether it has children.

from __future__ import annotations

import os
import sys

from .basics import TYPE_CHECKING, borrow
from .dumping import dump
from .forking import signal

if TYPE_CHECKING:
    from typing import Any

# The functions that start a program, and which of their arguments is its command line.
SPAWNERS = (
    ("_posixsubprocess", "fork_exec", 0),
    ("subprocess", "_fork_exec", 0),
    ("_winapi", "CreateProcess", 1),
    ("os", "posix_spawn", 1),
    ("os", "posix_spawnp", 1),
    ("os", "system", 0),
)


def starts_python(command: Any) -> bool:
    """Whether a list of words, or a shell's line, names a Python or a script for one."""
    parts = [command] if isinstance(command, (str, bytes)) else command
    words = [word.strip("\"'") for part in parts for word in os.fsdecode(part).split()]
    if sys.executable in words or any(os.path.basename(w).startswith("python") for w in words):
        return True
    for folder in [""] if os.sep in words[0] else os.environ.get("PATH", "").split(os.pathsep):
        path = os.path.join(folder, words[0])
        if os.path.isfile(path):
            with open(path, "rb") as file:
                line = file.readline(256)
            return line.startswith(b"#!") and b"python" in line
    return False


class Launch:
    """The one snapshot of the first process. The program still sets and gets its own handlers."""

    def __init__(self, path: str) -> None:
        self.path, self.process = path, os.getpid()
        self.notes = os.path.abspath(__file__) + ".notes"
        self.has_begun = self.is_writing = self.has_children = False
        self.masks: dict[int, Any] = {}
        self.real_set, self.real_get = signal.signal, signal.getsignal
        self.handler = self.real_get(signal.SIGTERM)
        self.note(f"pid {self.process}")
        # None is a handler that C code has set.
        if self.handler is not None and sys.platform != "emscripten":
            self.set_handler(signal.SIGTERM, self.handler)
            # The `signal` module looks these up at each call.
            signal.signal, signal.getsignal = self.set_handler, self.get_handler
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(
                before=self.before_fork, after_in_parent=self.unmask, after_in_child=self.in_child
            )
        try:
            __import__("_winapi" if os.name == "nt" else "_posixsubprocess")
        except ImportError:
            pass
        for module, name, position in SPAWNERS:
            if getattr(sys.modules.get(module), name, None):
                self.watch_spawner(sys.modules[module], name, position)

    def is_first_process(self) -> bool:
        return os.getpid() == self.process

    def note(self, line: str) -> None:
        """For `pygc-debug dump`, which has made the file. Without it, nothing."""
        try:
            if self.is_first_process():
                file = os.open(self.notes, os.O_WRONLY | os.O_APPEND)
                try:
                    os.write(file, f"{line}\n".encode())
                finally:
                    os.close(file)
        except OSError:
            pass

    def snapshot(self) -> None:
        if self.is_first_process() and not self.has_begun:
            self.has_begun = self.is_writing = True
            self.note("writing")
            try:
                dump(self.path)
            finally:
                self.is_writing = False

    def get_handler(self, number: int) -> Any:
        handler = self.real_get(number)
        return self.handler if handler == self.on_sigterm else handler

    def set_handler(self, number: int, handler: Any) -> Any:
        previous = self.get_handler(number)
        is_awaited = number == signal.SIGTERM and self.is_first_process() and not self.has_begun
        is_wrapped = is_awaited and (callable(handler) or handler is signal.SIG_DFL)
        self.real_set(number, self.on_sigterm if is_wrapped else handler)
        if is_awaited:
            self.handler = handler
            self.note("mortal" if handler is signal.SIG_DFL else "handled")
        return previous

    def on_sigterm(self, number: int, frame: Any) -> None:
        # `timeout` signals the whole group, and the wrapper then passes the same signal on.
        if self.is_writing:
            return
        try:
            if not self.has_begun:
                self.note("sigterm")
            self.snapshot()
        except Exception as error:
            print(f"pygc_dump: no snapshot was written: {error}", file=sys.stderr)
        if callable(self.handler):
            self.handler(number, frame)
        else:
            self.real_set(number, self.handler)
            os.kill(os.getpid(), number)

    def note_children(self) -> None:
        if not self.has_children:
            self.has_children = True
            self.note("children")

    def before_fork(self) -> None:
        self.note_children()
        # A new child forgets the signals that still await their handler.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
        self.masks[borrow("_thread").get_ident()] = mask

    def in_child(self) -> None:
        if self.real_get(signal.SIGTERM) == self.on_sigterm:
            self.real_set(signal.SIGTERM, self.handler)
        self.unmask()

    def unmask(self) -> None:
        mask = self.masks.pop(borrow("_thread").get_ident(), None)
        if mask is not None:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def watch_spawner(self, module: Any, name: str, position: int) -> None:
        """Not an audit hook, which would slow every id(), and misses multiprocessing's spawn."""
        real = getattr(module, name)

        def spawn(*arguments: Any, **options: Any) -> Any:
            result = real(*arguments, **options)
            try:
                if not self.has_children and starts_python(arguments[position]):
                    self.note_children()
            except (OSError, ValueError, TypeError, IndexError):
                pass
            return result

        setattr(module, name, spawn)
