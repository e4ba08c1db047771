# What can be known of a class without calling anything that it defines.

from __future__ import annotations

import sys

from .basics import TYPE_CHECKING, GetSetDescriptorType, MemberDescriptorType, MethodDescriptorType
from .basics import bases_of, extends, loaded, type_field

if TYPE_CHECKING:
    from typing import Any, Callable

FINALIZER, LEGACY_FINALIZER = 1, 2
HEAP_TYPE, HAS_GC = 1 << 9, 1 << 14
# Other Pythons must get as far as being refused by name.
GC_HEADER = sys.getsizeof([]) - [].__sizeof__() if sys.implementation.name == "cpython" else 0
# A ctypes object keeps this many bytes in itself.
INLINE_BUFFER = 16
EXCEPTION_FIELDS = ("args", "__traceback__", "__context__", "__cause__")


class TypeInfo:
    def __init__(self, kind: type) -> None:
        self.namespace: dict[str, Any] = {}
        for base in reversed(bases_of(kind)):
            items = list((type_field(base, "__dict__") or {}).items())
            self.namespace.update(item for item in items if type(item[0]) is str)
        module = (type_field(kind, "__dict__") or {}).get("__module__")
        self.name: str = str.__str__(type_field(kind, "__qualname__"))
        if type(module) is str and module not in ("builtins", "__main__"):
            self.name = f"{module}.{self.name}"
        self.flags = FINALIZER * ("__del__" in self.namespace)
        self.flags |= LEGACY_FINALIZER * ("__tp_del__" in self.namespace)
        self.members = [item for item in self.namespace.items() if is_field(item[1])]
        self.has_gc: bool = type_field(kind, "__flags__") & HAS_GC != 0
        self.has_attributes: bool = type_field(kind, "__dictoffset__") != 0
        self.size = sizer(kind, GC_HEADER * self.has_gc)
        # The attributes that its instances have been seen to have, and the searches for more.
        self.attributes: list[str] = []
        self.searches = 0
        # By the number of references: the last layout, its attributes, and which those are.
        self.layouts: dict[int, tuple[int, list[str], list[bool]]] = {}
        self.number = 0
        self.read: Any = None

    def is_plain(self, name: str) -> bool:
        """Whether reading this attribute can reach no descriptor."""
        if name not in self.namespace:
            return True
        bases = bases_of(type(self.namespace[name]))
        return not any("__get__" in type_field(base, "__dict__") for base in bases)


def builtin_name(kind: type) -> str:
    """Empty for a class that a program could have defined."""
    return "" if type_field(kind, "__flags__") & HEAP_TYPE else str(type_field(kind, "__name__"))


def is_field(descriptor: Any) -> bool:
    """Whether all that it does is read a field."""
    if type(descriptor) is GetSetDescriptorType:
        # Not by __qualname__, which asks the owner's metaclass.
        owner, name = descriptor.__objclass__, descriptor.__name__
        if owner is BaseException:
            return name in EXCEPTION_FIELDS
        return name == "tb_next" and builtin_name(owner) == "traceback"
    return type(descriptor) is MemberDescriptorType


def sizer(kind: type, header: int) -> Callable[[Any], int]:
    """The nearest __sizeof__ that is written in C, and a buffer that it leaves out."""
    methods = [(type_field(base, "__dict__") or {}).get("__sizeof__") for base in bases_of(kind)]
    methods = [each for each in methods if each is not None]
    builtin: Any = next(
        each for each in methods
        if type(each) is MethodDescriptorType and extends(kind, each.__objclass__)
        or each is methods[-1]
    )
    simple = loaded("_ctypes", "_SimpleCData")
    if simple and extends(kind, simple.__base__):
        owns = vars(simple.__base__)["_b_needsfree_"].__get__
        length = loaded("_ctypes", "sizeof")
        return lambda value: int(
            builtin(value) + header
            + (length(value) if owns(value) and length(value) > INLINE_BUFFER else 0)
        )
    return sys.getsizeof if builtin is methods[0] else lambda value: int(builtin(value) + header)
