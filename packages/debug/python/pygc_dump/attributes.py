# Names the attributes among an object's references. From 3.11, reading __dict__ makes one, so they
# are found by trying the names that the program's code assigns to.

from __future__ import annotations

import sys

from .basics import ATTRIBUTE, NAMESPACE, TYPE_CHECKING, CodeType, FunctionType, borrow

if TYPE_CHECKING:
    from typing import Any, Iterator

    from .basics import Step
    from .classes import TypeInfo

MAX_SEARCHES_PER_TYPE = 4
ALWAYS_HAS_DICT = sys.version_info < (3, 11)
opcode = borrow("opcode")


def attribute_id(value: object, name: str) -> int:
    try:
        return id(object.__getattribute__(value, name))
    except AttributeError:
        return 0


def stored_names(code: Any) -> Iterator[str]:
    """The attributes that this code, or code inside it, assigns to."""
    extended, instructions, store = 0, code.co_code, opcode.opmap["STORE_ATTR"]
    for operation, argument in zip(instructions[::2], instructions[1::2]):
        if operation == store:
            yield code.co_names[extended | argument]
        extended = (extended | argument) << 8 if operation == opcode.EXTENDED_ARG else 0
    for constant in code.co_consts:
        if type(constant) is CodeType:
            yield from stored_names(constant)


def is_namespace(mapping: dict[Any, Any], value: Any, info: TypeInfo, is_alone: bool) -> bool:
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
            for name in self.candidates():
                found = info.is_plain(name) and attribute_id(value, name)
                if found in wanted and name not in info.attributes:
                    info.attributes.append(name)
                    names.setdefault(found, []).append((ATTRIBUTE, name))

    def candidates(self) -> list[str]:
        if not self.assigned_names:
            codes = {id(code): code for code in self.codes}.values()
            self.assigned_names = list({name for code in codes for name in stored_names(code)})
        return self.assigned_names
