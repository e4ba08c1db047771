# What the other parts need of the interpreter, without adding to the program's modules.

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Step = tuple[int, Any]

# How one object refers to another. The numbers are part of the file format.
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


def borrow(name: str) -> Any:
    """One of the standard library's C modules, or None. sys.modules is left as it was."""
    if name in sys.modules:
        return sys.modules[name]
    try:
        return __import__(name)
    except ImportError:
        return None
    finally:
        sys.modules.pop(name, None)


def loaded(module: str, name: str) -> Any:
    """A name in a module that the program has imported itself, or None."""
    found = sys.modules.get(module)
    return namespace_of(found).get(name) if issubclass(type(found), ModuleType) else None


def unpatched(module: str, name: str) -> Any:
    """A function of a built-in module as it was before gevent or eventlet replaced it."""
    saved_by_gevent = (loaded("gevent.monkey", "saved") or {}).get(module, {})
    saved_by_eventlet = loaded(f"__original_module_{module}", name)
    return saved_by_gevent.get(name) or saved_by_eventlet or getattr(borrow(module), name)


def namespace_of(module: Any) -> dict[str, Any]:
    return vars(ModuleType)["__dict__"].__get__(module) or {}


def type_field(kind: type, name: str) -> Any:
    """Reads a class's attribute past its metaclass."""
    return vars(type)[name].__get__(kind)


def bases_of(kind: type) -> tuple[type, ...]:
    """A built-in type that has never been used has no method resolution order yet."""
    return type_field(kind, "__mro__") or (object,)


def extends(kind: type, base: Any) -> bool:
    return any(each is base for each in bases_of(kind))


def shortened(text: str) -> str:
    return text if len(text) <= MAX_LABEL else text[:MAX_LABEL] + "\u2026"


ModuleType: Any = type(sys)
FunctionType: Any = type(borrow)
CodeType: Any = type(borrow.__code__)
FrameType: Any = type(sys._getframe())
GetSetDescriptorType: Any = type(FunctionType.__code__)
MemberDescriptorType: Any = type(FunctionType.__globals__)
MethodDescriptorType: Any = type(str.join)
itertools = borrow("itertools")
# These are used in place of `os` and `signal`, whose functions programs and gevent replace.
posix = borrow("posix") or borrow("nt")
signal = borrow("_signal")
allocate_lock = unpatched("_thread", "allocate_lock")
get_ident = unpatched("_thread", "get_ident")
sleep = unpatched("time", "sleep")
