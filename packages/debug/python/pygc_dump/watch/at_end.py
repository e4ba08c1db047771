# Schedules the snapshot of `pygc-debug dump` for the end of a program run without the launcher.

from __future__ import annotations

import sys

from ..basics import TYPE_CHECKING, get_ident, namespace_of, posix
from ..final_snapshot import FinalSnapshot
from ..walk import MAIN_CODE

if TYPE_CHECKING:
    from typing import Any, Callable

    from ..control import Control


def dump_at_end(path: str, control: Control) -> None:
    if is_first_python_running(control):
        control.set_mark("children")
        return
    final = FinalSnapshot(path, control)
    sys.setprofile(find_main_code)
    run_first_at_exit(lambda: final.take() if MAIN_CODE else None)
    for module, name in (("sys", "exit"), ("builtins", "exit"), ("builtins", "quit")):
        names = namespace_of(sys.modules[module])
        names[name] = FrameKeepingExit(names[name])


def is_first_python_running(control: Control) -> bool:
    """If the first Python has ended or called exec, the next one to start is dumped instead."""
    try:
        first = int(control.text_of_mark("first"))
        posix.kill(first, 0)
    except (OSError, ValueError):
        return False
    return bool(first != posix.getpid())


def find_main_code(frame: Any, event: str, argument: object) -> None:
    """A profile function that saves __main__'s code for AttributeFinder, then removes itself."""
    if frame.f_globals.get("__name__") == "__main__":
        MAIN_CODE.append(frame.f_code)
        sys.setprofile(None)


def run_first_at_exit(function: Callable[[], None]) -> None:
    """Keeps `function` last in atexit, so that it runs before the program's own teardown."""
    atexit: Any = __import__("atexit")
    register = atexit.register

    def register_before_ours(*arguments: Any, **options: Any) -> Any:
        result = register(*arguments, **options)
        register(function)
        return result

    register(function)
    atexit.register = register_before_ours


class FrameKeepingExit:
    """Wraps sys.exit to keep the caller's frames, which would be freed before atexit runs."""

    def __init__(self, real: Any) -> None:
        self.real = real

    def __repr__(self) -> str:
        return repr(self.real)

    def __call__(self, *arguments: Any, **options: Any) -> None:
        keeper = FrameKeeper(sys._getframe().f_back)  # noqa: F841
        self.real(*arguments, **options)


class FrameKeeper:
    """Is freed with a SystemExit's traceback, and keeps the frames if nothing caught the error."""

    main_thread = get_ident()

    def __init__(self, frame: Any) -> None:
        self.frame = frame

    def __del__(self) -> None:
        if sys._getframe().f_back is None and get_ident() == self.main_thread:
            namespace_of(sys)["exit_frame"] = self.frame
