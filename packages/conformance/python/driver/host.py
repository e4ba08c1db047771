# What the interpreter has, and may lack.

import sys

MYPY = False
if MYPY:
    from typing import Any  # noqa: F401


def optional_import(name):  # type: (str) -> Any
    try:
        return __import__(name)
    except Exception:
        return None


class MissingGcModule(object):
    pass


gc = optional_import("gc") or MissingGcModule()  # type: Any
weakref = optional_import("weakref")
testcapi = optional_import("_testcapi")

PLATFORM = getattr(sys, "platform", "unknown")
TEXT = type(u"")


def quietly(name, *args):  # type: (str, Any) -> Any
    """Calls a function for tidiness alone: no verdict may rest on its having worked."""
    try:
        return getattr(gc, name)(*args)
    except Exception:
        return None


def replace(name, value):  # type: (str, Any) -> bool
    try:
        setattr(sys, name, value)
        return True
    except Exception:
        return False


def describe(error):  # type: (BaseException) -> str
    return type(error).__name__ + ": " + str(error)
