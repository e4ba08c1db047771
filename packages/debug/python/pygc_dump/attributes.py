# Finds which of an object's referents are attributes, and their names. From 3.11, reading __dict__
# creates the dict, so we instead try each name that the program's code assigns with STORE_ATTR.

from __future__ import annotations

import sys

from .basics import ATTRIBUTE, NAMESPACE, TYPE_CHECKING, CodeType, FunctionType, import_hidden

if TYPE_CHECKING:
    from typing import Any, Iterator

    from .basics import Step
    from .classes import TypeInfo

MAX_SEARCHES_PER_TYPE = 4
ALWAYS_HAS_DICT = sys.version_info < (3, 11)
GENERIC_GETATTR = vars(object)["__getattribute__"]
opcode = import_hidden("opcode")


def attribute_id(value: object, name: str) -> int:
    try:
        return id(object.__getattribute__(value, name))
    except AttributeError:
        return 0


def stored_names(code: Any) -> Iterator[str]:
    """Yields the attribute names that this code object, or a nested one, assigns to."""
    instructions, store = code.co_code, opcode.opmap["STORE_ATTR"]
    operations, arguments = instructions[::2], instructions[1::2]
    at = operations.find(store)
    while at >= 0:
        first = at
        while first > 0 and operations[first - 1] == opcode.EXTENDED_ARG:
            first -= 1
        yield code.co_names[int.from_bytes(arguments[first:at + 1], "big")]
        at = operations.find(store, at + 1)
    for constant in code.co_consts:
        if type(constant) is CodeType:
            yield from stored_names(constant)


def is_namespace(mapping: dict[Any, Any], value: Any, info: TypeInfo, is_alone: bool) -> bool:
    """Guesses whether `mapping` is the __dict__ of `value`, without reading __dict__."""
    if issubclass(type(value), type):
        return True
    for key, item in list(mapping.items()):
        if type(key) is str and key not in info.namespace:
            return (is_alone or ALWAYS_HAS_DICT) and attribute_id(value, key) == id(item)
    return ALWAYS_HAS_DICT


class AttributeFinder:
    def __init__(self, codes: list[Any]) -> None:
        self.codes = codes
        self.assigned_names: list[str] = []

    def add_names(
        self, value: Any, info: TypeInfo, referents: list[Any], names: dict[int, list[Step]]
    ) -> None:
        rest = [referent for referent in referents if id(referent) not in names]
        if not rest or not info.has_attributes:
            return
        dicts = [each for each in rest if type(each) is dict]
        if len(dicts) == 1 and is_namespace(dicts[0], value, info, len(rest) == 1):
            names[id(dicts[0])] = [(NAMESPACE, "")]
            return
        if issubclass(type(value), (type, FunctionType)):
            return
        wanted = set(map(id, referents))
        for name in info.attributes:
            names.setdefault(attribute_id(value, name), []).append((ATTRIBUTE, name))
        if info.searches < MAX_SEARCHES_PER_TYPE and not wanted.issubset(names):
            info.searches += 1
            for name in self.likely_names(value, info):
                found = attribute_id(value, name)
                if found in wanted and name not in info.attributes:
                    info.attributes.append(name)
                    names.setdefault(found, []).append((ATTRIBUTE, name))

    def likely_names(self, value: Any, info: TypeInfo) -> list[str]:
        """Filters the candidates with hasattr, which is fast, unless that would run a class's hook.
        """
        namespace = info.namespace
        names = [name for name in self.candidates() if name not in namespace or info.is_plain(name)]
        if "__getattr__" in namespace or namespace.get("__getattribute__") is not GENERIC_GETATTR:
            return names
        return [name for name in names if hasattr(value, name)]

    def candidates(self) -> list[str]:
        if not self.assigned_names:
            codes = {id(code): code for code in self.codes}.values()
            self.assigned_names = list({name for code in codes for name in stored_names(code)})
        return self.assigned_names
