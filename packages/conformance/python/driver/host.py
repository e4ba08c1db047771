# Access to the interpreter, which may lack any module or function.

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


def try_gc(name, *args):  # type: (str, Any) -> Any
    """Calls a gc function and ignores errors. No verdict may depend on the call's success."""
    try:
        return getattr(gc, name)(*args)
    except Exception:
        return None


def set_sys_attribute(name, value):  # type: (str, Any) -> bool
    try:
        setattr(sys, name, value)
        return True
    except Exception:
        return False


def describe(error):  # type: (BaseException) -> str
    return type(error).__name__ + ": " + str(error)


def send(line):  # type: (str) -> None
    """Prints a line for the parent process, escaped to ASCII so that any encoding can carry it."""
    escaped = [c if " " <= c <= "~" and c != "\\" else "\\" + str(ord(c)) + "\\" for c in line]
    print("@pygc " + "".join(escaped))
    if hasattr(getattr(sys, "stdout", None), "flush"):
        sys.stdout.flush()


def unescape(line):  # type: (str) -> str
    parts = line.split("\\")
    return "".join([u"%c" % int(part) if i % 2 else part for i, part in enumerate(parts)])
