# Shared helpers that reach the interpreter without adding to the program's sys.modules.

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Step = tuple[int, Any]

# The kinds of step. A step says how one object refers to another, as a kind and a label. The
# numbers are part of the file format.
ATTRIBUTE, GLOBAL, KEY, OTHER_KEY, INDEX, NAMESPACE, INTERNAL, VARIABLE, HIDDEN = range(9)
MAX_LABEL = 40


def require_cpython() -> None:
    if sys.implementation.name != "cpython" or sys.version_info < (3, 8):
        raise RuntimeError("pygc_dump needs CPython 3.8 or later")
    has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
    if "t" in getattr(sys, "abiflags", "") or "free-threading" in sys.version or not has_gil:
        raise RuntimeError(
            "pygc_dump does not support free-threaded builds, whose objects have no generations "
            "and no exact reference counts. Use a build with the GIL"
        )


def import_hidden(name: str) -> Any:
    """Imports a standard library module and leaves sys.modules as it was. None if it is missing."""
    if name in sys.modules:
        return sys.modules[name]
    try:
        return __import__(name)
    except ImportError:
        return None
    finally:
        sys.modules.pop(name, None)


def loaded_attr(module: str, name: str) -> Any:
    """Returns a module's attribute if the program has already imported the module, or else None."""
    found = sys.modules.get(module)
    return namespace_of(found).get(name) if issubclass(type(found), ModuleType) else None


def unpatched(module: str, name: str) -> Any:
    """Returns a built-in module's function as it was before gevent or eventlet patched it."""
    saved_by_gevent = (loaded_attr("gevent.monkey", "saved") or {}).get(module, {})
    saved_by_eventlet = loaded_attr(f"__original_module_{module}", name)
    return saved_by_gevent.get(name) or saved_by_eventlet or getattr(import_hidden(module), name)


def namespace_of(module: Any) -> dict[str, Any]:
    return vars(ModuleType)["__dict__"].__get__(module) or {}


def type_field(kind: type, name: str) -> Any:
    """Reads an attribute of a class through `type`'s own descriptor, bypassing any metaclass."""
    return vars(type)[name].__get__(kind)


def mro_of(kind: type) -> tuple[type, ...]:
    """A static type has no __mro__ until its first use calls PyType_Ready."""
    return type_field(kind, "__mro__") or (object,)


def is_subtype(kind: type, base: Any) -> bool:
    return any(each is base for each in mro_of(kind))


def shortened(text: str) -> str:
    return text if len(text) <= MAX_LABEL else text[:MAX_LABEL] + "\u2026"


ModuleType: Any = type(sys)
FunctionType: Any = type(import_hidden)
CodeType: Any = type(import_hidden.__code__)
FrameType: Any = type(sys._getframe())
GetSetDescriptorType: Any = type(FunctionType.__code__)
MemberDescriptorType: Any = type(FunctionType.__globals__)
MethodDescriptorType: Any = type(str.join)
itertools = import_hidden("itertools")
# We use these instead of `os` and `signal`, whose functions programs and gevent may patch.
posix = import_hidden("posix") or import_hidden("nt")
signal = import_hidden("_signal")
allocate_lock = unpatched("_thread", "allocate_lock")
get_ident = unpatched("_thread", "get_ident")
sleep = unpatched("time", "sleep")
