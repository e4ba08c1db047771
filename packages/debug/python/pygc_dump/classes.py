# Inspects a class without calling any code that it defines.

from __future__ import annotations

import sys

from .basics import TYPE_CHECKING, GetSetDescriptorType, MemberDescriptorType, MethodDescriptorType
from .basics import is_subtype, loaded_attr, mro_of, type_field

if TYPE_CHECKING:
    from typing import Any, Callable

FINALIZER, LEGACY_FINALIZER = 1, 2
TPFLAGS_HEAPTYPE, TPFLAGS_HAVE_GC = 1 << 9, 1 << 14
# Another implementation must be able to import this module, so that require_cpython can reject it.
GC_HEADER = sys.getsizeof([]) - [].__sizeof__() if sys.implementation.name == "cpython" else 0
# A ctypes object stores a buffer of up to this many bytes inline.
INLINE_BUFFER = 16
EXCEPTION_FIELDS = ("args", "__traceback__", "__context__", "__cause__")


class TypeInfo:
    def __init__(self, kind: type) -> None:
        self.namespace: dict[str, Any] = {}
        for base in reversed(mro_of(kind)):
            items = list((type_field(base, "__dict__") or {}).items())
            self.namespace.update(item for item in items if type(item[0]) is str)
        module = (type_field(kind, "__dict__") or {}).get("__module__")
        self.name: str = str.__str__(type_field(kind, "__qualname__"))
        if type(module) is str and module not in ("builtins", "__main__"):
            self.name = f"{module}.{self.name}"
        self.flags = FINALIZER * ("__del__" in self.namespace)
        self.flags |= LEGACY_FINALIZER * ("__tp_del__" in self.namespace)
        self.members = [item for item in self.namespace.items() if is_field(item[1])]
        self.has_gc: bool = type_field(kind, "__flags__") & TPFLAGS_HAVE_GC != 0
        self.has_attributes: bool = type_field(kind, "__dictoffset__") != 0
        self.size = size_function(kind, GC_HEADER * self.has_gc)
        # The attribute names found on instances so far, and how many searches for more have run.
        self.attributes: list[str] = []
        self.searches = 0
        # Maps a referent count to the last such instance's layout, its attribute names, and a flag
        # for each referent that says whether it is an attribute.
        self.layouts: dict[int, tuple[int, list[str], list[bool]]] = {}
        self.number = 0
        self.read: Any = None

    def is_plain(self, name: str) -> bool:
        """Returns whether this attribute can be read without invoking a descriptor."""
        if name not in self.namespace:
            return True
        bases = mro_of(type(self.namespace[name]))
        return not any("__get__" in type_field(base, "__dict__") for base in bases)


def builtin_name(kind: type) -> str:
    """Returns the name of a static type, or "" for a heap type, whose name a program can choose."""
    is_heap_type = type_field(kind, "__flags__") & TPFLAGS_HEAPTYPE
    return "" if is_heap_type else str(type_field(kind, "__name__"))


def is_field(descriptor: Any) -> bool:
    """Returns whether the descriptor only reads a field of a C struct."""
    if type(descriptor) is GetSetDescriptorType:
        # The descriptor's __qualname__ is avoided, because reading it calls the owner's metaclass.
        owner, name = descriptor.__objclass__, descriptor.__name__
        if owner is BaseException:
            return name in EXCEPTION_FIELDS
        return name == "tb_next" and builtin_name(owner) == "traceback"
    return type(descriptor) is MemberDescriptorType


def size_function(kind: type, header: int) -> Callable[[Any], int]:
    """Returns a sizeof that uses the nearest __sizeof__ written in C, plus any ctypes buffer."""
    methods = [(type_field(base, "__dict__") or {}).get("__sizeof__") for base in mro_of(kind)]
    methods = [each for each in methods if each is not None]
    builtin: Any = next(
        each for each in methods
        if type(each) is MethodDescriptorType and is_subtype(kind, each.__objclass__)
        or each is methods[-1]
    )
    simple = loaded_attr("_ctypes", "_SimpleCData")
    if simple and is_subtype(kind, simple.__base__):
        owns = vars(simple.__base__)["_b_needsfree_"].__get__
        length = loaded_attr("_ctypes", "sizeof")
        return lambda value: int(
            builtin(value) + header
            + (length(value) if owns(value) and length(value) > INLINE_BUFFER else 0)
        )
    return sys.getsizeof if builtin is methods[0] else lambda value: int(builtin(value) + header)
