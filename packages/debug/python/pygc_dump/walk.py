# Goes through every tracked object, the running frames, and all that those refer to.

from __future__ import annotations

import gc
import sys

from .allocations import Sites, is_tracing
from .basics import HIDDEN, INTERNAL, TYPE_CHECKING, VARIABLE, FunctionType, ModuleType
from .basics import GetSetDescriptorType, MemberDescriptorType, itertools, loaded, type_field
from .classes import TypeInfo
from .labeller import Labeller
from .readers import describe, reader_for
from .registries import compares_itself, exit_callbacks
from .tables import IN_GARBAGE, ROOT_NAME, Tables, pack_row, packed
from .waiting import Waiters

if TYPE_CHECKING:
    from typing import Any

    from .basics import Step
    from .variables import Stacks

BATCH = 4096
GENERATIONS = 3
FROZEN, UNTRACKED = 3, 4
# What `objects` and a call of getrefcount add to a count.
OUR_HOLDS = 2
MAX_COUNT = 2**31 - 1
# The count of a root that is no object of the program's, or that is alive whatever holds it.
ALWAYS_HELD = 2**32 - 1
# 3.12 freezes a few hundred tuples of its own. A program that freezes has thousands of objects.
FEW_FROZEN = 1000
# Code that the walk cannot find by itself.
SCRIPTS: list[Any] = []


def gather(
    objects: list[Any],
    stacks: Stacks,
    thread_states: list[Any],
    facts: dict[str, float],
    own: set[int],
) -> Tables:
    """The collector must be off. Afterwards `objects` holds them all, in place of the others."""
    generations = [gc.get_objects(2), gc.get_objects(1), gc.get_objects(0)]
    own |= own_objects() | stacks.own_ids() | {id(thread_states), id(facts), *map(id, generations)}
    own |= {id(own), id(generations), id(objects), *map(id, stacks.frames)}
    tables = Tables(facts)
    stand_ins: list[object] = []
    Walk(tables, objects, generations, stacks, own).run(thread_states, stand_ins)
    del stacks.values[:], thread_states[:]
    # Nothing of ours holds an object now, but this list. The last entry shows what that adds.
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


def own_objects() -> set[int]:
    """The ids of this module and its functions and classes."""
    pending: list[Any] = [globals(), SCRIPTS]
    pending += [globals().get("__spec__"), globals().get("__loader__")]
    for each in list(globals().values()):
        if type(each) is FunctionType and each.__globals__ is globals():
            pending.append(each)
        elif issubclass(type(each), type) and type_field(each, "__module__") == __name__:
            pending.append(each)
    modules = list(sys.modules.values())
    pending += [each for each in modules if type(each) is ModuleType and vars(each) is globals()]
    own: set[int] = set()
    parts = (dict, tuple, FunctionType, GetSetDescriptorType, MemberDescriptorType)
    while pending:
        each = pending.pop()
        if id(each) in own or not gc.is_tracked(each) or each is vars(sys.modules["builtins"]):
            continue
        own.add(id(each))
        if each is not globals():
            pending += [part for part in gc.get_referents(each) if type(part) in parts]
    return own


class Walk:
    def __init__(
        self,
        tables: Tables,
        objects: list[Any],
        generations: list[list[Any]],
        stacks: Stacks,
        own: set[int],
    ) -> None:
        self.tables = tables
        self.stacks = stacks
        # An owner comes before its closure or its namespace, so that it can say what they are.
        self.queues: list[tuple[list[Any], int]] = []
        by_age = [by_kind(members, own) for members in generations]
        for queues in zip(*by_age):
            self.queues += zip(queues, (2, 1, 0))
        del generations[:]
        functions = [each for queue, _ in self.queues[:GENERATIONS] for each in queue]
        codes = [each.__code__ for each in functions] + [each.f_code for each in stacks.frames]
        self.waiters = Waiters(tables, functions)
        self.labeller = Labeller(tables, codes + SCRIPTS, self.waiters)
        self.sites = Sites(tables)
        self.infos: dict[int, TypeInfo] = {}
        self.objects = objects
        # What no listing has: the untracked, and if there are any, the frozen.
        self.found: list[Any] = []
        self.seen = own
        # A greenlet that has started is listed, and yet says that it is not tracked.
        for queue, _ in self.queues if loaded("greenlet", "greenlet") else ():
            self.seen.update(map(id, itertools.filterfalse(gc.is_tracked, queue)))
        self.has_frozen = gc.get_freeze_count() > FEW_FROZEN
        if self.has_frozen:
            self.seen.update(id(each) for queue, _ in self.queues for each in queue)
            self.discover([sys.modules])

    def run(self, thread_states: list[Any], stand_ins: list[object]) -> None:
        """Adds a row for each object, and then the rows of the roots, with their counts."""
        self.discover(self.stacks.values + thread_states)
        self.add_next_kind()
        first_tuple = len(self.objects)
        self.add_next_kind()
        self.release_tuples(first_tuple, stand_ins)
        while self.queues:
            self.add_next_kind()
        self.add_found()
        callbacks = exit_callbacks(self.may_listen)
        self.discover(callbacks)
        self.add_found()
        self.waiters.describe_tasks()
        self.add_frames()
        self.add_threads()
        self.add_root(1, "thread state", "thread", thread_states, [(HIDDEN, "")])
        self.add_root(3, "atexit", "atexit", callbacks, [(INTERNAL, "callback")])
        # No collection frees these. The root has no name, so that a path from a module comes first.
        self.add_root(5, "suspended greenlets", "", self.waiters.greenlets, [(HIDDEN, "")])
        for each in gc.garbage:
            self.tables.add_detail(id(each), IN_GARBAGE, "")

    def add_next_kind(self) -> None:
        for _ in range(GENERATIONS):
            queue, age = self.queues.pop(0)
            while queue:
                self.add(queue[:BATCH], age)
                del queue[:BATCH]

    def release_tuples(self, start: int, stand_ins: list[object]) -> None:
        """A thread that is building a tuple fails if anything else holds it when its turn comes.

        So each that has one holder gives way to a stand-in, whose one holder is `stand_ins`.
        """
        objects = self.objects
        for i in range(start, len(objects)):
            if sys.getrefcount(objects[i]) == 1 + OUR_HOLDS:
                objects[i] = object()
                stand_ins.append(objects[i])

    def add_found(self) -> None:
        while self.found:
            batch = self.found[-BATCH:]
            del self.found[-BATCH:]
            frozen = list(filter(gc.is_tracked, batch)) if self.has_frozen else []
            self.add(sorted(frozen, key=lambda each: type(each) is dict), FROZEN)
            self.add(list(itertools.filterfalse(gc.is_tracked, batch)), UNTRACKED)

    def add(self, batch: list[Any], age: int) -> None:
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
                rows += pack_row(id(value), info.number, size, 0, 0, age)
                continue
            referents, layout = info.read(labeller, value, info)
            rows += pack_row(id(value), info.number, size, layout, len(referents), age)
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
        """A thread's address is its identifier made odd, so that no object has the same."""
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
            tables.counts += packed("I", [ALWAYS_HELD])
            tables.add_detail(address, ROOT_NAME, name)
            self.add_targets(held)
        return bool(held)

    def may_listen(self) -> bool:
        """Whether every callable with an __eq__ of its own is wholly held by what has been seen."""
        if self.has_frozen:
            # A frozen one that only atexit holds is in no listing.
            return False
        kinds = {kind for kind, info in self.infos.items() if compares_itself(info)}
        are_risky = map(kinds.__contains__, map(id, map(type, self.objects)))
        risky = list(itertools.compress(self.objects, are_risky)) if kinds else []
        if not risky:
            return True
        # Two are for self.objects and risky, and the third for the call.
        unexplained = {id(risky[i]): sys.getrefcount(risky[i]) - 3 for i in range(len(risky))}
        ours = [each for info in self.infos.values() for each in info.namespace.values()]
        with memoryview(self.tables.targets) as view, view.cast("Q") as targets:
            holds = itertools.chain(targets, map(id, ours), map(id, self.stacks.values * 2))
            for address in filter(unexplained.__contains__, holds):
                unexplained[address] -= 1
        return max(unexplained.values()) <= 0


def by_kind(members: list[Any], own: set[int]) -> list[list[Any]]:
    """Functions, tuples, other objects and dicts."""
    kinds: list[list[Any]] = [[], [], [], []]
    queue_for = {id(FunctionType): kinds[0], id(tuple): kinds[1], id(dict): kinds[3]}.get
    others = kinds[2]
    for each in members:
        if id(each) not in own:
            queue_for(id(type(each)), others).append(each)
    return kinds
