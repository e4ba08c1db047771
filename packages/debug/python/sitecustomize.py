"""Starts pygc in each Python under `pygc-debug run` or `dump`. Python 2 must be able to read it."""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any  # noqa: F401


def is_subinterpreter():
    # type: () -> bool
    """Only the main interpreter gets as far as being told that SIGKILL cannot be handled."""
    signal = __import__("_signal")
    try:
        signal.signal(signal.SIGKILL, signal.SIG_DFL)
    except (OSError, ValueError) as error:
        return type(error) is ValueError
    return False


def compiled_watcher(folder):
    # type: (str) -> Any
    """Caches our two files even under -B, since compiling takes far longer than starting Python."""
    loader = sys.modules["_frozen_importlib_external"].SourceFileLoader
    settings = sys.dont_write_bytecode, sys.pycache_prefix
    try:
        sys.dont_write_bytecode, sys.pycache_prefix = False, None
        loader("ours", __file__).get_code("ours")
        return loader("ours", os.path.join(folder, "pygc_watch.py")).get_code("ours")
    finally:
        sys.dont_write_bytecode, sys.pycache_prefix = settings


def watch(folder):
    # type: (str) -> str
    """Returns why it could not, if it could not."""
    name = getattr(getattr(sys, "implementation", None), "name", "")
    if name != "cpython" or sys.version_info < (3, 8):
        return "it is not CPython 3.8 or later"
    try:
        if is_subinterpreter():
            return "subinterpreter"
        names = {"__name__": "pygc_watch"}  # type: dict[str, Any]
        exec(compiled_watcher(folder), names)
        names["watch"](folder)
    except Exception as error:
        return str(error) or type(error).__name__
    return ""


def mark_as_skipped(folder, cause):
    # type: (str, str) -> None
    try:
        path = os.path.join(folder, "marks", "skipped-%d" % os.getpid())
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o644), "w") as file:
            file.write("%s\n%s" % (sys.executable, cause))
    except (EnvironmentError, UnicodeError):
        pass


def load_the_programs_own():
    # type: () -> None
    ours = sys.modules.pop("sitecustomize")
    try:
        __import__("sitecustomize")
    except ImportError as error:
        if getattr(error, "name", "sitecustomize") != "sitecustomize":
            raise
    finally:
        # The import of this file is not over, and looks there for its result.
        sys.modules.setdefault("sitecustomize", ours)


FOLDER = os.path.dirname(__file__)
CAUSE = watch(FOLDER)
if CAUSE:
    mark_as_skipped(FOLDER, CAUSE)
sys.path[:] = [each for each in sys.path if each != FOLDER]
load_the_programs_own()
