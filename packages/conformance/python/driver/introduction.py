# What this Python is, and what it can do.

import sys

from .events import Run
from .host import MYPY, PLATFORM, optional_import, replace, weakref
from .objects import HAS_LEGACY, CountedNode, Node
from .output import say
from .steps import BIAS

if MYPY:
    from typing import Any, List  # noqa: F401


def capabilities():  # type: () -> List[str]
    has = {
        "attributes": True,
        "audit": hasattr(sys, "addaudithook"),
        "dict-keys": True,
        "finalizer": True,
        "large-structures": True,
        "legacy-finalizer": HAS_LEGACY,
        "refcount": shows_counts(),
        "set": True,
        "shutdown": can_start_itself(),
        "stderr": replace("stderr", getattr(sys, "stderr", None)),
        "unraisable": hasattr(sys, "unraisablehook") or sys.version_info[0] == 2,
        "weakref": weakref,
    }
    return sorted([name for name in has if has[name]])


def can_start_itself():  # type: () -> bool
    try:
        command = [sys.executable, "-c", "pass", __file__]
        return PLATFORM != "brython" and bool(optional_import("subprocess").call(command) == 0)
    except Exception:
        return False


def shows_counts():  # type: () -> bool
    local = Node()
    holder = [local]
    return hasattr(sys, "getrefcount") and sys.getrefcount(local) - BIAS == 1 + len(holder)


def is_refcounting():  # type: () -> bool
    """A Python says that it is not by having no sys.getrefcount and no prompt finalizers."""
    Run.unfreed = 1
    CountedNode()
    return hasattr(sys, "getrefcount") or Run.unfreed == 0


def is_free_threaded():  # type: () -> bool
    """Asks about the build, which keeps its own collector even while the GIL is switched on."""
    try:
        if optional_import("sysconfig").get_config_var("Py_GIL_DISABLED"):
            return True
    except Exception:
        pass
    return "t" in getattr(sys, "abiflags", "") or not getattr(sys, "_is_gil_enabled", lambda: 1)()


def dotted(version):  # type: (Any) -> str
    return ".".join([str(part) for part in [version[0], version[1]] + list(version[2:3])])


def introduce():  # type: () -> None
    python = dotted(sys.version_info)
    implementation = getattr(sys, "implementation", None)
    if implementation:
        name = implementation.name
        version = dotted(implementation.version)
    else:
        name, version = getattr(sys, "subversion", ["unknown"])[0], python
    say("name " + name)
    say("version " + (sys.version.split()[0] if name.lower() == "cpython" else version))
    say("python " + python)
    say("platform " + PLATFORM)
    say("refcounting " + str(is_refcounting()).lower())
    say("free-threaded " + str(is_free_threaded()).lower())
    say("capabilities " + " ".join(capabilities()))
