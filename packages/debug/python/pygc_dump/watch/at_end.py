# Arranges `pygc-debug dump`'s snapshot for the end of a program that the interpreter itself runs.

from __future__ import annotations

import sys

from ..basics import TYPE_CHECKING, get_ident, namespace_of, posix
from ..final_snapshot import FinalSnapshot
from ..walk import SCRIPTS

if TYPE_CHECKING:
    from typing import Any, Callable

    from ..control import Control


def dump_at_end(path: str, control: Control) -> None:
    if has_running_first(control):
        control.set_mark("children")
        return
    final = FinalSnapshot(path, control)
    sys.setprofile(find_main_code)
    run_first_at_exit(lambda: final.take() if SCRIPTS else None)
    for module, name in (("sys", "exit"), ("builtins", "exit"), ("builtins", "quit")):
        names = namespace_of(sys.modules[module])
        names[name] = FrameKeepingExit(names[name])


def has_running_first(control: Control) -> bool:
    """A Python that starts after the first has ended or replaced itself takes its place."""
    try:
        first = int(control.text_of_mark("first"))
        posix.kill(first, 0)
    except (OSError, ValueError):
        return False
    return bool(first != posix.getpid())


def find_main_code(frame: Any, event: str, argument: object) -> None:
    """Profiles only until the program starts. Its code has the names of attributes that it sets."""
    if frame.f_globals.get("__name__") == "__main__":
        SCRIPTS.append(frame.f_code)
        sys.setprofile(None)


def run_first_at_exit(function: Callable[[], None]) -> None:
    """atexit calls the newest function first, and the program's own may tear its data down."""
    atexit: Any = __import__("atexit")
    register = atexit.register

    def register_before_ours(*arguments: Any, **options: Any) -> Any:
        result = register(*arguments, **options)
        register(function)
        return result

    register(function)
    atexit.register = register_before_ours


class FrameKeepingExit:
    """Wraps sys.exit. The interpreter frees the frames that it unwinds before atexit runs."""

    def __init__(self, real: Any) -> None:
        self.real = real

    def __repr__(self) -> str:
        return repr(self.real)

    def __call__(self, *arguments: Any, **options: Any) -> None:
        keeper = FrameKeeper(sys._getframe().f_back)  # noqa: F841
        self.real(*arguments, **options)


class FrameKeeper:
    """Dies with the traceback of a SystemExit, and keeps its frames if nothing caught that."""

    main_thread = get_ident()

    def __init__(self, frame: Any) -> None:
        self.frame = frame

    def __del__(self) -> None:
        if sys._getframe().f_back is None and get_ident() == self.main_thread:
            namespace_of(sys)["exit_frame"] = self.frame
