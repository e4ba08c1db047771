# Walks the heap: every tracked object, the running frames, and everything that those refer to.

from __future__ import annotations

import gc
import sys
from time import time

from .allocations import AllocationSites, is_tracing
from .atexit_callbacks import exit_callbacks, is_callable_with_eq
from .basics import HIDDEN, INTERNAL, TYPE_CHECKING, VARIABLE, FunctionType, ModuleType
from .basics import GetSetDescriptorType, MemberDescriptorType, itertools, loaded_attr, type_field
from .classes import TypeInfo
from .forking import resident_size
from .labeller import Labeller
from .memory import thread_state_objects
from .readers import describe, reader_for
from .tables import IN_GARBAGE, ROOT_NAME, Tables, pack_row, packed
from .variables import Stacks
from .waiting import Waiters

if TYPE_CHECKING:
    from typing import Any

    from .basics import Step

BATCH = 4096
GENERATIONS = 3
FROZEN, UNTRACKED = 3, 4
# The references that the `objects` list and getrefcount's argument add to a refcount.
OUR_REFERENCES = 2
MAX_COUNT = 2**31 - 1
# The refcount stored for a root, which is alive whatever refers to it.
ROOT_REFCOUNT = 2**32 - 1
# 3.12 freezes a few hundred tuples at startup. A program that calls gc.freeze() has thousands.
MAX_FROZEN_AT_STARTUP = 1000
# The code objects of __main__, which the walk cannot reach because no function holds them.
MAIN_CODE: list[Any] = []


def gather(objects: list[Any], all_threads: bool) -> Tables:
    """Builds a snapshot, and appends every object to `objects`. The collector must be disabled."""
    facts: dict[str, float] = {"time": time()}
    if resident_size():
        facts["resident"] = resident_size()
    stacks, thread_states = Stacks(all_threads), thread_state_objects()
    generations = [gc.get_objects(2), gc.get_objects(1), gc.get_objects(0)]
    excluded = dumper_object_ids() | stacks.own_ids() | {id(thread_states), id(facts), id(objects)}
    excluded |= {id(generations), *map(id, generations), *map(id, stacks.frames)}
    tables = Tables(facts)
    placeholders: list[object] = []
    Walk(tables, objects, generations, stacks, excluded).run(thread_states, placeholders)
    del stacks.values[:], thread_states[:]
    # Only `objects` now adds to the refcounts. A fresh object in that list measures the bias.
    objects.append(object())
    bias = next(map(sys.getrefcount, objects[-1:])) - 1
    objects.pop()
    root_counts, tables.counts = tables.counts, bytearray()
    counts = map(sys.getrefcount, objects)
    for _ in range(0, len(objects), BATCH):
        batch = [min(count - bias, MAX_COUNT) for count in itertools.islice(counts, BATCH)]
        tables.counts += packed("I", batch)
    tables.counts += root_counts
    return tables


def dumper_object_ids() -> set[int]:
    """Returns the ids of the dumper's module, functions and classes, which snapshots leave out."""
    pending: list[Any] = [globals(), MAIN_CODE]
    pending += [globals().get("__spec__"), globals().get("__loader__")]
    for each in list(globals().values()):
        if type(each) is FunctionType and each.__globals__ is globals():
            pending.append(each)
        elif issubclass(type(each), type) and type_field(each, "__module__") == __name__:
            pending.append(each)
    modules = list(sys.modules.values())
    pending += [each for each in modules if type(each) is ModuleType and vars(each) is globals()]
    ids: set[int] = set()
    parts = (dict, tuple, FunctionType, GetSetDescriptorType, MemberDescriptorType)
    while pending:
        each = pending.pop()
        if id(each) in ids or not gc.is_tracked(each) or each is vars(sys.modules["builtins"]):
            continue
        ids.add(id(each))
        if each is not globals():
            pending += [part for part in gc.get_referents(each) if type(part) in parts]
    return ids


class Walk:
    def __init__(
        self,
        tables: Tables,
        objects: list[Any],
        generations: list[list[Any]],
        stacks: Stacks,
        excluded: set[int],
    ) -> None:
        self.tables = tables
        self.stacks = stacks
        # The queues are in the order of by_kind(). A function or an instance is read before its
        # closure or its __dict__, because only it knows the names for their references.
        self.queues: list[tuple[list[Any], int]] = []
        by_generation = [by_kind(members, excluded) for members in generations]
        for queues in zip(*by_generation):
            self.queues += zip(queues, (2, 1, 0))
        del generations[:]
        functions = [each for queue, _ in self.queues[:GENERATIONS] for each in queue]
        codes = [each.__code__ for each in functions] + [each.f_code for each in stacks.frames]
        self.waiters = Waiters(tables, functions)
        self.labeller = Labeller(tables, codes + MAIN_CODE, self.waiters)
        self.sites = AllocationSites(tables)
        self.infos: dict[int, TypeInfo] = {}
        self.objects = objects
        # Objects that gc.get_objects() does not list: the untracked and the frozen.
        self.found: list[Any] = []
        self.seen = excluded
        # gc.get_objects() lists an active greenlet, although gc.is_tracked() is false for it.
        for queue, _ in self.queues if loaded_attr("greenlet", "greenlet") else ():
            self.seen.update(map(id, itertools.filterfalse(gc.is_tracked, queue)))
        self.has_frozen = gc.get_freeze_count() > MAX_FROZEN_AT_STARTUP
        if self.has_frozen:
            self.seen.update(id(each) for queue, _ in self.queues for each in queue)
            self.discover([sys.modules])

    def run(self, thread_states: list[Any], placeholders: list[object]) -> None:
        """Adds a row for each object, and then the rows of the roots, with their counts."""
        self.discover(self.stacks.values + thread_states)
        self.add_next_kind()
        first_tuple = len(self.objects)
        self.add_next_kind()
        self.release_tuples(first_tuple, placeholders)
        while self.queues:
            self.add_next_kind()
        self.add_found()
        callbacks = exit_callbacks(self.can_probe)
        self.discover(callbacks)
        self.add_found()
        self.waiters.describe_tasks()
        self.add_frames()
        self.add_threads()
        # The synthetic roots get the odd addresses 1, 3 and 5, which no object can have.
        self.add_root(1, "thread state", "thread", thread_states, [(HIDDEN, "")])
        self.add_root(3, "atexit", "atexit", callbacks, [(INTERNAL, "callback")])
        # No collection frees a suspended greenlet. This root has no name, so that a path from a
        # module is preferred to it.
        self.add_root(5, "suspended greenlets", "", self.waiters.greenlets, [(HIDDEN, "")])
        for each in gc.garbage:
            self.tables.add_detail(id(each), IN_GARBAGE, "")

    def add_next_kind(self) -> None:
        for _ in range(GENERATIONS):
            queue, generation = self.queues.pop(0)
            while queue:
                self.add(queue[:BATCH], generation)
                del queue[:BATCH]

    def release_tuples(self, start: int, placeholders: list[object]) -> None:
        """Drops our reference to each tuple that has only one other, since it may be unfinished.

        _PyTuple_Resize fails in the thread that is building a tuple unless the refcount is 1. The
        tuple is replaced by a dummy that `placeholders` holds, so the same refcount is recorded.
        """
        objects = self.objects
        for i in range(start, len(objects)):
            if sys.getrefcount(objects[i]) == 1 + OUR_REFERENCES:
                objects[i] = object()
                placeholders.append(objects[i])

    def add_found(self) -> None:
        while self.found:
            batch = self.found[-BATCH:]
            del self.found[-BATCH:]
            frozen = list(filter(gc.is_tracked, batch)) if self.has_frozen else []
            self.add(sorted(frozen, key=lambda each: type(each) is dict), FROZEN)
            self.add(list(itertools.filterfalse(gc.is_tracked, batch)), UNTRACKED)

    def add(self, batch: list[Any], generation: int) -> None:
        tables, labeller, infos = self.tables, self.labeller, self.infos
        rows = tables.rows
        held: list[Any] = []
        for value in batch:
            info = infos.get(id(type(value))) or self.add_type(type(value))
            try:
                size = info.size(value)
            except Exception:
                size = 0
            if info.read is None:
                rows += pack_row(id(value), info.number, size, 0, 0, generation)
                continue
            referents, layout = info.read(labeller, value, info)
            rows += pack_row(id(value), info.number, size, layout, len(referents), generation)
            held += referents
        self.objects += batch
        self.add_targets(held)
        self.discover(held)
        if is_tracing():
            self.sites.add(batch)

    def add_targets(self, held: list[Any]) -> None:
        for start in range(0, len(held), BATCH):
            self.tables.targets += packed("Q", list(map(id, held[start:start + BATCH])))

    def discover(self, held: list[Any]) -> None:
        seen, found = self.seen, self.found
        for each in held if self.has_frozen else itertools.filterfalse(gc.is_tracked, held):
            if id(each) not in seen:
                seen.add(id(each))
                found.append(each)

    def add_type(self, kind: type) -> TypeInfo:
        info = self.infos[id(kind)] = TypeInfo(kind)
        info.number = self.tables.add_type(info.name, info.flags)
        info.read = reader_for(kind, info, self.labeller)
        return info

    def add_frames(self) -> None:
        stacks = self.stacks
        end = 0
        for frame, line, count in zip(stacks.frames, stacks.lines, stacks.counts):
            start, end = end, end + count
            steps: list[Step] = [(VARIABLE, name) for name in stacks.names[start:end]]
            name = frame.f_code.co_name
            if self.add_root(id(frame), "frame", name, stacks.values[start:end], steps):
                describe(self.labeller, frame, frame.f_code, line)

    def add_threads(self) -> None:
        """A thread's address is its identifier with the low bit set, so that no object shares it.
        """
        stacks = self.stacks
        end = 0
        for thread, members in itertools.groupby(stacks.threads):
            start, end = end, end + len(list(members))
            frames = stacks.frames[start:end]
            self.add_root(thread | 1, "thread", "thread", frames[::-1], [(HIDDEN, "")])
            self.waiters.describe_stack(thread | 1, frames, stacks.lines[start:end])

    def add_root(
        self, address: int, kind: str, name: str, held: list[Any], steps: list[Step]
    ) -> bool:
        tables = self.tables
        if held:
            number, layout = tables.add_type(kind, 0), self.labeller.layout(steps)
            tables.rows += pack_row(address, number, 0, layout, len(held), UNTRACKED)
            tables.counts += packed("I", [ROOT_REFCOUNT])
            tables.add_detail(address, ROOT_NAME, name)
            self.add_targets(held)
        return bool(held)

    def can_probe(self) -> bool:
        """Returns whether CallbackProbe is sure to run none of the program's __eq__ methods.

        That holds if the walk has found every reference to each callable that defines __eq__,
        because atexit then cannot be holding one.
        """
        if self.has_frozen:
            # The walk cannot find a frozen callable that only atexit holds.
            return False
        kinds = {kind for kind, info in self.infos.items() if is_callable_with_eq(info)}
        are_risky = map(kinds.__contains__, map(id, map(type, self.objects)))
        risky = list(itertools.compress(self.objects, are_risky)) if kinds else []
        if not risky:
            return True
        # The 3 are the references from self.objects, `risky` and getrefcount's argument.
        unexplained = {id(risky[i]): sys.getrefcount(risky[i]) - 3 for i in range(len(risky))}
        ours = [each for info in self.infos.values() for each in info.namespace.values()]
        with memoryview(self.tables.targets) as view, view.cast("Q") as targets:
            holds = itertools.chain(targets, map(id, ours), map(id, self.stacks.values * 2))
            for address in filter(unexplained.__contains__, holds):
                unexplained[address] -= 1
        return max(unexplained.values()) <= 0


def by_kind(members: list[Any], excluded: set[int]) -> list[list[Any]]:
    """Splits objects into functions, tuples, other objects and dicts, the order of the walk."""
    kinds: list[list[Any]] = [[], [], [], []]
    queue_for = {id(FunctionType): kinds[0], id(tuple): kinds[1], id(dict): kinds[3]}.get
    others = kinds[2]
    for each in members:
        if id(each) not in excluded:
            queue_for(id(type(each)), others).append(each)
    return kinds
