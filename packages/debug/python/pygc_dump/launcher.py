# Runs a program as python would, and dumps when it ends or is told to.

from __future__ import annotations

import os
import sys

from .basics import TYPE_CHECKING, ModuleType, borrow, require_cpython
from .dumping import dump
from .forking import signal
from .walk import SCRIPTS

if TYPE_CHECKING:
    from typing import Any

PYC_HEADER_BYTES = 16
# The functions that start a program, and which of their arguments is its command line.
SPAWNERS = (
    ("_posixsubprocess", "fork_exec", 0),
    ("subprocess", "_fork_exec", 0),
    ("_winapi", "CreateProcess", 1),
    ("os", "posix_spawn", 1),
    ("os", "posix_spawnp", 1),
    ("os", "system", 0),
)


def run_as_main(arguments: list[str]) -> None:
    """Does what python does with [-x] and -m MODULE, -c CODE, - or [--] SCRIPT, and the rest."""
    module = sys.modules["__main__"] = ModuleType("__main__")
    names = vars(module)
    names.update(__builtins__=sys.modules["builtins"], __loader__=sys.__loader__)
    if sys.version_info < (3, 14):
        names["__annotations__"] = {}
    skips_line = arguments[0] == "-x"
    first, *rest = arguments[skips_line:]
    if first == "-m":
        sys.argv = [first] + rest[1:]
        replace_our_folder(os.getcwd())
        __import__("runpy")._run_module_as_main(rest[0])
    elif first == "-c":
        sys.argv = [first] + rest[1:]
        replace_our_folder("")
        execute(compile(rest[0], "<string>", "exec", dont_inherit=True))
    elif first in ("-", ""):
        sys.argv, source = [first] + rest, sys.stdin.buffer.read()
        if not first and not source:
            sys.exit("pygc_dump: there is no program, on the command line or on stdin")
        replace_our_folder("")
        names.update(__file__="<stdin>", __cached__=None)
        execute(compile(source, "<stdin>", "exec", dont_inherit=True))
    else:
        sys.argv = rest if first == "--" else [first] + rest
        run_path(sys.argv[0], skips_line)


def run_path(given: str, skips_line: bool) -> None:
    path = os.path.join(os.getcwd(), given) if sys.version_info >= (3, 9) else given
    if given == "." and sys.version_info >= (3, 11):
        path = os.getcwd()
    if is_importable_from(path):
        # Even with -I or -P.
        replace_our_folder(None)
        sys.path.insert(0, path)
        __import__("runpy")._run_module_as_main("__main__", False)
    else:
        replace_our_folder(os.path.dirname(os.path.realpath(path)))
        execute(load_script(path, skips_line))


def load_script(path: str, skips_line: bool) -> Any:
    with open(path, "rb") as file:
        source = file.read()
    importing = sys.modules["_frozen_importlib_external"]
    is_compiled = path.endswith(".pyc") or source[:2] == importing.MAGIC_NUMBER[:2]
    loader = importing.SourcelessFileLoader if is_compiled else importing.SourceFileLoader
    names = vars(sys.modules["__main__"])
    names.update(__file__=path, __cached__=None, __loader__=loader("__main__", path))
    if is_compiled:
        if not source.startswith(importing.MAGIC_NUMBER):
            raise RuntimeError(f"{path} was not compiled by this version of Python")
        return borrow("marshal").loads(source[PYC_HEADER_BYTES:])
    if skips_line:
        source = b"\n" + source.partition(b"\n")[2]
    return compile(source, path, "exec", dont_inherit=True)


def is_importable_from(path: str) -> bool:
    """As a folder or a zip file is."""
    for hook in sys.path_hooks:
        try:
            hook(path)
            return True
        except ImportError:
            pass
    return False


def replace_our_folder(folder: str | None) -> None:
    """With -I or -P the interpreter has added none, and the program gets none."""
    if sys.path and sys.path[0] == os.path.dirname(os.path.realpath(__file__)):
        sys.path[:1] = [] if folder is None else [folder]


def execute(code: Any) -> None:
    SCRIPTS.append(code)
    exec(code, vars(sys.modules["__main__"]))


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


def keep_frames(error: BaseException) -> None:
    """As the interpreter does after an error, which keeps their variables in the snapshot."""
    traceback = error.__traceback__
    while traceback and traceback.tb_frame.f_globals is globals():
        traceback = traceback.tb_next
    sys.last_value = error.with_traceback(traceback)


def main() -> None:
    """python pygc_dump.py OUT SCRIPT [ARGUMENT...] dumps when the script ends or gets SIGTERM."""
    require_cpython()
    if len(sys.argv) < 3:
        sys.exit(main.__doc__)
    launch = Launch(os.path.abspath(sys.argv[1]))
    # A program that starts itself again from these must not start us.
    original = getattr(sys, "orig_argv", [])
    if original[-len(sys.argv):] == sys.argv:
        original[-len(sys.argv):] = filter(None, sys.argv[2:3])
        original += sys.argv[3:]
    try:
        run_as_main(sys.argv[2:])
    except SystemExit as request:
        keep_frames(request)
        raise
    except BaseException as error:
        keep_frames(error)
        sys.excepthook(type(error), error, error.__traceback__)
        sys.exit(1)
    finally:
        has_started = SCRIPTS or getattr(sys.modules["__main__"], "__spec__", None)
        if has_started and launch.is_first_process():
            try:
                # As the interpreter does first: the program lasts as long as its threads.
                if "threading" in sys.modules:
                    sys.modules["threading"]._shutdown()
            finally:
                launch.snapshot()
        if isinstance(getattr(sys, "last_value", None), SystemExit):
            del sys.last_value


if __name__ == "__main__":
    main()
