# Lists an object's referents and labels the references to them. The labels form a layout: a list of
# steps, one for each referent. Most objects share their layout with many others.

from __future__ import annotations

import gc
import sys

from .attributes import ALWAYS_HAS_DICT, MAX_SEARCHES_PER_TYPE, AttributeFinder
from .basics import ATTRIBUTE, GLOBAL, HIDDEN, INDEX, INTERNAL, KEY, NAMESPACE, OTHER_KEY
from .basics import TYPE_CHECKING, ModuleType, is_subtype, itertools, loaded_attr, namespace_of
from .basics import shortened, type_field

if TYPE_CHECKING:
    from typing import Any, Iterable, Iterator

    from .basics import Step
    from .classes import TypeInfo
    from .tables import Tables
    from .waiting import Waiters

    References = tuple[list[Any], int]

MAX_SHARED_STEPS = 40
MAX_SHARED_LAYOUTS = 50000
UNNAMED = (INTERNAL, "")
CLASS = (ATTRIBUTE, "__class__")
# Only the interpreter's table of interned strings has this key.
INTERNED = sys.intern("pygc: an interned string")
get_attribute = object.__getattribute__


class Labeller:
    def __init__(self, tables: Tables, codes: list[Any], waiters: Waiters) -> None:
        self.tables, self.waiters = tables, waiters
        self.finder = AttributeFinder(codes)
        self.shared: dict[tuple[Any, ...], int] = {}
        self.items = self.layout([(INDEX, 0)])
        # Both are keyed by address. `roles` has the kind of step for a dict's string keys, and
        # `closures` has the layout of a function's closure tuple.
        self.roles: dict[int, int] = {}
        self.closures: dict[int, int] = {}
        # The walk reaches a module that gc.freeze() froze after its globals, so mark those now.
        for module in list(sys.modules.values()):
            if issubclass(type(module), ModuleType):
                self.roles[id(namespace_of(module))] = GLOBAL
        self.sequences = list(filter(None, (list, tuple, loaded_attr("_collections", "deque"))))

    def layout(self, steps: list[Step]) -> int:
        if len(steps) > MAX_SHARED_STEPS or len(self.shared) > MAX_SHARED_LAYOUTS:
            return self.tables.add_layout(steps)
        key = tuple(steps)
        if key not in self.shared:
            self.shared[key] = self.tables.add_layout(steps)
        return self.shared[key]

    def sequence(self, value: Any, _: TypeInfo) -> References:
        """Avoids iteration, which would crash on the NULL items of a sequence that is being built.
        """
        items = gc.get_referents(value)
        items.reverse()
        return items, self.closures.get(id(value), self.items)

    def members(self, value: Any, _: TypeInfo) -> References:
        return gc.get_referents(value), self.layout([(INTERNAL, "member")])

    def mapping(self, value: Any, _: TypeInfo) -> References:
        role = self.roles.get(id(value), KEY)
        keys, values = list(value), list(value.values())
        # From 3.13 an instance's dict may be only a view of values that are inline in the instance.
        if len(keys) != len(values) or role == ATTRIBUTE and not gc.get_referents(value):
            return [], self.items
        # From 3.14 the table of interned strings is a tracked dict, but it owns no references.
        if keys and keys[0] is values[0] and id(INTERNED) in map(id, keys):
            return [], self.items
        shape = (role, *map(id, keys)) if len(keys) <= MAX_SHARED_STEPS else ()
        layout = self.shared.get(shape) if shape else None
        if layout is None:
            steps = itertools.chain((key_step(key, role) for key in keys), [(INTERNAL, "key")])
            layout = self.tables.add_layout(steps)
            if shape and len(self.shared) <= MAX_SHARED_LAYOUTS:
                self.shared[shape] = layout
        # Attribute and global names are left out, because the code objects that use them own them.
        return values + (keys if role == KEY else [k for k in keys if type(k) is not str]), layout

    def instance(self, value: Any, info: TypeInfo) -> References:
        """First tries the layout of the last instance of this type with as many referents."""
        referents = gc.get_referents(value)
        known = info.layouts.get(len(referents))
        if known and attributes_match(value, known[1], itertools.compress(referents, known[2])):
            return referents, known[0]
        if ALWAYS_HAS_DICT and len(referents) == 2 and info.has_attributes and not info.members:
            if type(referents[0]) is dict and referents[1] is type(value):
                self.roles[id(referents[0])] = ATTRIBUTE
                return referents, self.layout([(NAMESPACE, ""), CLASS])
        steps = self.steps(value, info, referents)
        layout = self.layout(steps)
        may_learn = info.has_attributes and info.searches < MAX_SEARCHES_PER_TYPE
        if may_learn and UNNAMED in steps:
            return referents, layout
        if all(step[0] == ATTRIBUTE or step == UNNAMED for step in steps):
            are_named = [step[0] == ATTRIBUTE and step != CLASS for step in steps]
            names = [name for _, name in itertools.compress(steps, are_named)]
            info.layouts[len(referents)] = (layout, names, are_named)
        return referents, layout

    def container_subclass(self, value: Any, info: TypeInfo) -> References:
        """Reads a deque, or an instance of a subclass of a built-in container."""
        referents = gc.get_referents(value)
        kind = type(value)
        if issubclass(kind, tuple) and len(referents) == tuple.__len__(value) + 1:
            if referents[0] is kind:
                return [kind, *tuple.__iter__(value)], self.layout([CLASS, (INDEX, 0)])
        rest = (INTERNAL, "member") if issubclass(kind, (set, frozenset)) else UNNAMED
        steps = self.steps(value, info, referents, self.contents(value, len(referents)), rest)
        return referents, self.layout(steps)

    def contents(self, value: Any, referents: int) -> Iterator[tuple[Any, Step]]:
        if issubclass(type(value), dict):
            for key, item in list(dict.items(value)):
                yield item, key_step(key, KEY)
                yield key, (INTERNAL, "key")
        for sequence in self.sequences:
            # A sequence with fewer referents than items has NULL items, and cannot be iterated.
            if is_subtype(type(value), sequence) and vars(sequence)["__len__"](value) <= referents:
                items = list(vars(sequence)["__iter__"](value))
                yield from ((item, (INDEX, i)) for i, item in enumerate(items))

    def steps(
        self,
        value: Any,
        info: TypeInfo,
        referents: list[Any],
        known: Iterable[tuple[Any, Step]] = (),
        rest: Step = UNNAMED,
    ) -> list[Step]:
        """Labels each referent from `known`, or as a member or attribute, or else with `rest`."""
        names: dict[int, list[Step]] = {id(type(value)): [CLASS]}
        for target, step in itertools.chain(known, member_references(value, info)):
            names.setdefault(id(target), []).append(step)
        self.finder.add_names(value, info, referents, names)
        for each in names.values():
            each.reverse()
        steps = [names[id(each)].pop() if names.get(id(each)) else rest for each in referents]
        for each, step in zip(referents, steps):
            if step[0] == NAMESPACE:
                self.roles[id(each)] = GLOBAL if issubclass(type(value), ModuleType) else ATTRIBUTE
        return steps


def attributes_match(value: Any, names: list[str], expected: Iterable[Any]) -> bool:
    try:
        found = map(get_attribute, itertools.repeat(value), names)
        return list(map(id, found)) == list(map(id, expected))
    except AttributeError:
        return False


def key_step(key: Any, role: int) -> Step:
    if role == HIDDEN:
        return HIDDEN, ""
    if type(key) is str:
        return role, shortened(key)
    if key is None or type(key) is bool or (type(key) is int and abs(key) < 10**18):
        return OTHER_KEY, repr(key)
    return OTHER_KEY, f"<{str.__str__(type_field(type(key), '__name__'))}>"


def member_references(value: Any, info: TypeInfo) -> Iterator[tuple[Any, Step]]:
    for name, member in info.members:
        try:
            target = member.__get__(value)
        except Exception:
            continue
        yield target, (NAMESPACE, "") if name == "__dict__" else (ATTRIBUTE, name)
