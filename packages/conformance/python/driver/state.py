# Lends the collector to a case, and gives it back as it was.

import sys

from .events import Run, emit
from .host import MYPY, gc, quietly, replace
from .objects import Ref, is_ours

if MYPY:
    from typing import Any, List  # noqa: F401

DEFAULT_THRESHOLDS = list(quietly("get_threshold") or ())
# Kept, so that no later case finds them unreachable again.
UNBREAKABLE = []  # type: List[Any]


def unraisable_hook(unraisable):  # type: (Any) -> None
    error = unraisable.exc_value
    emit("unraisable" if isinstance(error, RuntimeError) else "unraisable " + repr(error))


class Stderr(object):
    def write(self, text):  # type: (str) -> None
        lines = (Run.line + text).split("\n")
        Run.line = lines.pop()
        for line in lines:
            # Python 2 has no unraisable hook.
            is_unraisable = line.startswith("Exception RuntimeError")
            Run.has_printed = Run.has_printed or not is_unraisable
            emit("unraisable" if is_unraisable else "stderr " + line)

    def flush(self):  # type: () -> None
        pass


def take_all(name):  # type: (str) -> List[Any]
    try:
        items = list(getattr(gc, name))
        del getattr(gc, name)[:]
        return items
    except Exception:
        return []


def put_back(name, items):  # type: (str, List[Any]) -> None
    if items:
        getattr(gc, name).extend(items)


class Loan(object):
    def __init__(self):  # type: () -> None
        self.callbacks = take_all("callbacks")
        self.flags = quietly("get_debug") or 0
        quietly("set_debug", 0)
        self.garbage = take_all("garbage")
        self.was_enabled = quietly("isenabled")
        self.thresholds = quietly("get_threshold") or ()
        self.streams = [
            (name, getattr(sys, name))
            for name in ("stdout", "stderr", "unraisablehook") if hasattr(sys, name)
        ]
        replace("stderr", Stderr())
        if hasattr(sys, "unraisablehook"):
            replace("unraisablehook", unraisable_hook)
        quietly("set_threshold", *DEFAULT_THRESHOLDS)
        quietly("enable")

    def end(self, has_frozen):  # type: (bool) -> None
        quietly("disable")
        quietly("set_debug", 0)
        if has_frozen:
            quietly("unfreeze")
        take_all("callbacks")
        free_leftovers()
        for name, stream in self.streams:
            replace(name, stream)
        quietly("set_threshold", *self.thresholds)
        put_back("garbage", self.garbage)
        put_back("callbacks", self.callbacks)
        quietly("set_debug", self.flags)
        if self.was_enabled is not False:
            quietly("enable")


def free_leftovers():  # type: () -> None
    for _ in range(3):
        break_cycles(take_all("garbage"))
        quietly("collect")
        if not getattr(gc, "garbage", None):
            return
    UNBREAKABLE.extend(take_all("garbage"))


def break_cycles(garbage):  # type: (List[Any]) -> None
    for stuck in garbage:
        if is_ours(stuck):
            if not isinstance(stuck, Ref):
                stuck.s0 = stuck.s1 = stuck.s2 = None
        elif hasattr(stuck, "__del__") or hasattr(stuck, "__tp_del__"):
            getattr(stuck, "__dict__", {}).clear()
            for name in getattr(stuck, "__slots__", ()):
                if name[:2] != "__":
                    setattr(stuck, name, None)
