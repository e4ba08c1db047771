# Saves and resets the collector's state before a case, and restores it afterwards.

import sys

from .events import Run, emit
from .host import MYPY, gc, try_gc, set_sys_attribute
from .objects import Ref, is_driver_object

if MYPY:
    from typing import Any, List  # noqa: F401

DEFAULT_THRESHOLDS = list(try_gc("get_threshold") or ())
# Garbage whose cycles could not be broken is kept alive, so that no later case finds it again.
UNBREAKABLE = []  # type: List[Any]


def unraisable_hook(unraisable):  # type: (Any) -> None
    error = unraisable.exc_value
    emit("unraisable" if isinstance(error, RuntimeError) else "unraisable " + repr(error))


class Stderr(object):
    def write(self, text):  # type: (str) -> None
        lines = (Run.partial_line + text).split("\n")
        Run.partial_line = lines.pop()
        for line in lines:
            # Python 2 has no sys.unraisablehook, and prints these errors to stderr.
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


class SavedState(object):
    def __init__(self):  # type: () -> None
        self.callbacks = take_all("callbacks")
        self.flags = try_gc("get_debug") or 0
        try_gc("set_debug", 0)
        self.garbage = take_all("garbage")
        self.was_enabled = try_gc("isenabled")
        self.thresholds = try_gc("get_threshold") or ()
        self.streams = [
            (name, getattr(sys, name))
            for name in ("stdout", "stderr", "unraisablehook") if hasattr(sys, name)
        ]
        set_sys_attribute("stderr", Stderr())
        if hasattr(sys, "unraisablehook"):
            set_sys_attribute("unraisablehook", unraisable_hook)
        try_gc("set_threshold", *DEFAULT_THRESHOLDS)
        try_gc("enable")

    def restore(self, has_frozen):  # type: (bool) -> None
        try_gc("disable")
        try_gc("set_debug", 0)
        if has_frozen:
            try_gc("unfreeze")
        take_all("callbacks")
        free_leftovers()
        for name, stream in self.streams:
            set_sys_attribute(name, stream)
        try_gc("set_threshold", *self.thresholds)
        put_back("garbage", self.garbage)
        put_back("callbacks", self.callbacks)
        try_gc("set_debug", self.flags)
        if self.was_enabled is not False:
            try_gc("enable")


def free_leftovers():  # type: () -> None
    for _ in range(3):
        break_cycles(take_all("garbage"))
        try_gc("collect")
        if not getattr(gc, "garbage", None):
            return
    UNBREAKABLE.extend(take_all("garbage"))


def break_cycles(garbage):  # type: (List[Any]) -> None
    for item in garbage:
        if is_driver_object(item):
            if not isinstance(item, Ref):
                item.s0 = item.s1 = item.s2 = None
        elif hasattr(item, "__del__") or hasattr(item, "__tp_del__"):
            getattr(item, "__dict__", {}).clear()
            for name in getattr(item, "__slots__", ()):
                if name[:2] != "__":
                    setattr(item, name, None)
