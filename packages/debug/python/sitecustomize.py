"""Starts pygc in each Python under `pygc-debug run` or `dump`. Python 2 must parse this file."""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any  # noqa: F401


def is_subinterpreter():
    # type: () -> bool
    """Setting a SIGKILL handler raises ValueError in a subinterpreter, and OSError otherwise."""
    signal = __import__("_signal")
    try:
        signal.signal(signal.SIGKILL, signal.SIG_DFL)
    except (OSError, ValueError) as error:
        return type(error) is ValueError
    return False


def compiled_watcher(folder):
    # type: (str) -> Any
    """Compiles the watcher, and caches its bytecode and this file's even under -B.

    Compiling takes far longer than starting Python, so it should happen only once for each run.
    """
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
    """Starts the watcher. Returns the reason for a failure, or an empty string."""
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


def import_next_sitecustomize():
    # type: () -> None
    ours = sys.modules.pop("sitecustomize")
    try:
        __import__("sitecustomize")
    except ImportError as error:
        if getattr(error, "name", "sitecustomize") != "sitecustomize":
            raise
    finally:
        # The import of this file is still running, and takes its result from sys.modules.
        sys.modules.setdefault("sitecustomize", ours)


FOLDER = os.path.dirname(__file__)
CAUSE = watch(FOLDER)
if CAUSE:
    mark_as_skipped(FOLDER, CAUSE)
sys.path[:] = [each for each in sys.path if each != FOLDER]
import_next_sitecustomize()
