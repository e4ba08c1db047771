# Detects this Python's name, version and capabilities.

import sys

from .events import Run
from .host import MYPY, PLATFORM, optional_import, send, set_sys_attribute, weakref
from .objects import HAS_LEGACY, CountedNode, Node
from .steps import REFCOUNT_OVERHEAD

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
        "refcount": has_exact_refcounts(),
        "set": True,
        "shutdown": can_start_itself(),
        "stderr": set_sys_attribute("stderr", getattr(sys, "stderr", None)),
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


def has_exact_refcounts():  # type: () -> bool
    local = Node()
    holder = [local]
    expected = 1 + len(holder) + REFCOUNT_OVERHEAD
    return hasattr(sys, "getrefcount") and sys.getrefcount(local) == expected


def is_refcounting():  # type: () -> bool
    """A Python counts as tracing if it has neither sys.getrefcount nor prompt finalizers."""
    Run.unfreed = 1
    CountedNode()
    return hasattr(sys, "getrefcount") or Run.unfreed == 0


def is_free_threaded():  # type: () -> bool
    """Tests the build, which uses the free-threaded collector even while the GIL is enabled."""
    try:
        if optional_import("sysconfig").get_config_var("Py_GIL_DISABLED"):
            return True
    except Exception:
        pass
    flags = str(getattr(sys, "abiflags", ""))  # Brython's is a number.
    return "t" in flags or not getattr(sys, "_is_gil_enabled", lambda: 1)()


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
    send("name " + name)
    send("version " + (sys.version.split()[0] if name.lower() == "cpython" else version))
    send("python " + python)
    send("platform " + PLATFORM)
    send("refcounting " + str(is_refcounting()).lower())
    send("free-threaded " + str(is_free_threaded()).lower())
    send("capabilities " + " ".join(capabilities()))
