"""Starts pygc's watcher in each Python under `pygc-debug run`. Python 2 must be able to read it."""

import os
import sys


def watch(folder):
    # type: (str) -> None
    try:
        name = getattr(getattr(sys, "implementation", None), "name", "")
        if name != "cpython" or sys.version_info < (3, 8):
            raise RuntimeError("it is not CPython 3.8 or later")
        watcher = __import__("pygc_watch")
        del sys.modules["pygc_watch"]
        watcher.watch(folder)
    except Exception as error:
        with open(os.path.join(folder, "skipped"), "w") as file:
            file.write("%s was not watched: %s" % (sys.executable, error))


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
try:
    watch(FOLDER)
except EnvironmentError:
    pass
sys.path[:] = [each for each in sys.path if each != FOLDER]
load_the_programs_own()
