# Chooses the reader for each type, and has the readers for types that need special handling. A
# reader returns an object's referents and their layout.

from __future__ import annotations

import gc
import sys

from .attributes import attribute_id
from .basics import ATTRIBUTE, HIDDEN, INDEX, INTERNAL, NAMESPACE, TYPE_CHECKING, VARIABLE
from .basics import FrameType, FunctionType, ModuleType
from .basics import is_subtype, loaded_attr, namespace_of, shortened
from .classes import builtin_name
from .greenlets import read_greenlet
from .labeller import CLASS, UNNAMED, Labeller, get_attribute
from .memory import FRAME_DATA
from .tables import NAME, PLACE, ROOT_NAME
from .variables import variable_ids, variable_names

if TYPE_CHECKING:
    from typing import Any, Callable

    from .basics import Step
    from .classes import TypeInfo
    from .labeller import References

CODE_FIELDS = {"generator": "gi_code", "coroutine": "cr_code", "async_generator": "ag_code"}
HIDDEN_STEP = (HIDDEN, "")


def reader_for(
    kind: type, info: TypeInfo, labeller: Labeller
) -> Callable[[Labeller, Any, TypeInfo], References] | None:
    name = builtin_name(kind)
    if is_subtype(kind, loaded_attr("numpy", "ndarray")):
        return read_array
    if not info.has_gc:
        return None
    exact: dict[int, Callable[[Labeller, Any, TypeInfo], References]] = {
        id(list): Labeller.sequence,
        id(tuple): Labeller.sequence,
        id(dict): Labeller.mapping,
        id(set): Labeller.members,
        id(frozenset): Labeller.members,
        id(FunctionType): read_function,
        id(FrameType): read_frame,
        id(loaded_attr("_functools", "_lru_cache_wrapper")): read_lru_cache,
    }
    if id(kind) in exact:
        return exact[id(kind)]
    if name in CODE_FIELDS:
        return read_frame
    if name in ("cell", "Context") or name.startswith("hamt"):
        return read_cell_or_context
    for base, reader in (
        (ModuleType, read_module),
        (loaded_attr("_thread", "_local"), read_thread_local),
        (loaded_attr("_asyncio", "Task"), read_task),
        (loaded_attr("asyncio.tasks", "_PyTask"), read_python_task),
        (loaded_attr("greenlet", "greenlet"), read_greenlet),
    ):
        if is_subtype(kind, base):
            return reader
    containers = (dict, set, frozenset, *labeller.sequences)
    is_container = any(is_subtype(kind, base) for base in containers)
    return Labeller.container_subclass if is_container else Labeller.instance


def describe(labeller: Labeller, value: Any, code: Any, line: int = 0) -> None:
    tables = labeller.tables
    tables.add_detail(id(value), NAME, getattr(code, "co_qualname", code.co_name))
    tables.add_detail(id(value), PLACE, f"{code.co_filename}:{line or code.co_firstlineno}")


def read_function(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    code, closure = value.__code__, value.__closure__
    describe(labeller, value, code)
    known: list[tuple[Any, Step]] = [
        (value.__defaults__, (ATTRIBUTE, "__defaults__")),
        (value.__kwdefaults__, (ATTRIBUTE, "__kwdefaults__")),
        (code, (ATTRIBUTE, "__code__")),
    ]
    if closure:
        known.append((closure, HIDDEN_STEP))
        describe(labeller, closure, code)
        names = [f"{code.co_name}:{name}" for name in code.co_freevars]
        labeller.closures[id(closure)] = labeller.layout([(VARIABLE, name) for name in names])
    referents = gc.get_referents(value)
    return referents, labeller.layout(labeller.steps(value, info, referents, known))


def read_frame(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    """Reads a frame that is not running, or a generator, which from 3.11 embeds its frame."""
    is_frame = type(value) is FrameType
    code = value.f_code if is_frame else getattr(value, CODE_FIELDS[builtin_name(type(value))])
    referents = gc.get_referents(value)
    describe(labeller, value, code, value.f_lineno if is_frame and referents else 0)
    steps: dict[int, list[Step]] = {}
    if is_frame and referents or not is_frame and FRAME_DATA:
        names = variable_names(code)
        for name, address in reversed(list(zip(names, variable_ids(value, len(names))))):
            steps.setdefault(address, []).append((VARIABLE, name))
    return referents, labeller.layout([
        steps[id(each)].pop() if steps.get(id(each))
        else HIDDEN_STEP if type(each) is FrameType and not is_frame
        else UNNAMED
        for each in referents
    ])


def read_cell_or_context(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    """Reads a cell, a Context or a HAMT node. A node visits each value just before its key."""
    referents = gc.get_referents(value)
    steps: list[Step] = [HIDDEN_STEP] * len(referents)
    i = 0
    while i + 1 < len(referents):
        is_node = builtin_name(type(referents[i])).startswith("hamt")
        if not is_node and builtin_name(type(referents[i + 1])) == "ContextVar":
            name = shortened(str.__str__(referents[i + 1].name))
            steps[i:i + 2] = [(INTERNAL, f"context variable {name}"), (INTERNAL, "key")]
            i += 1
        i += 1
    return referents, labeller.layout(steps)


def read_module(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    name = namespace_of(value).get("__name__")
    if type(name) is str and sys.modules.get(name) is value:
        labeller.tables.add_detail(id(value), ROOT_NAME, name)
    file = namespace_of(value).get("__file__")
    if type(file) is str:
        labeller.tables.add_detail(id(value), PLACE, file)
    # In 3.12.1 _asyncio's traverse function visits freed objects. Touching one corrupts the heap.
    is_unsafe = sys.version_info[:2] == (3, 12) and value is sys.modules.get("_asyncio")
    referents = [namespace_of(value)] if is_unsafe else gc.get_referents(value)
    known = [(namespace_of(value), (NAMESPACE, ""))]
    return referents, labeller.layout(labeller.steps(value, info, referents, known))


def read_thread_local(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    """A threading.local holds a dict that maps each thread to a dict of its attributes."""
    referents = gc.get_referents(value)
    steps: list[Step] = []
    for each in referents:
        by_thread = list(each.items()) if type(each) is dict else []
        if by_thread and all(type(k) is not str and type(v) is dict for k, v in by_thread):
            labeller.roles[id(each)] = HIDDEN
            labeller.roles.update((id(attributes), ATTRIBUTE) for _, attributes in by_thread)
            steps.append((INTERNAL, "thread-local"))
        else:
            steps.append(CLASS if each is type(value) else UNNAMED)
    return referents, labeller.layout(steps)


def read_lru_cache(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    referents = gc.get_referents(value)
    known: list[tuple[Any, Step]] = []
    for each in referents:
        if type(each) is dict and "__wrapped__" in [k for k in list(each) if type(k) is str]:
            known += [(each, (NAMESPACE, "")), (each["__wrapped__"], (ATTRIBUTE, "__wrapped__"))]
        elif type(each) is dict:
            known.append((each, (INTERNAL, "lru_cache")))
    steps = labeller.steps(value, info, referents, known, (INTERNAL, "lru_cache"))
    return referents, labeller.layout(steps)


def read_task(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    task = loaded_attr("_asyncio", "Task")
    name = task.get_name(value)
    referents = gc.get_referents(value)
    hidden = ("coroutine", "Context")
    known = [(each, HIDDEN_STEP) for each in referents if builtin_name(type(each)) in hidden]
    labeller.waiters.tasks.append((id(value), vars(task)["_coro"].__get__(value)))
    if type(name) is str:
        labeller.tables.add_detail(id(value), NAME, shortened(name))
        # asyncio numbers the tasks that the program has not named.
        if not name.startswith("Task-"):
            labeller.waiters.named.add(id(value))
    return referents, labeller.layout(labeller.steps(value, info, referents, known))


def read_python_task(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    if info.is_plain("_coro") and attribute_id(value, "_coro"):
        labeller.waiters.tasks.append((id(value), get_attribute(value, "_coro")))
    return labeller.instance(value, info)


def read_array(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    """numpy has no tp_traverse for a view's base or for the items of an object array."""
    array = loaded_attr("numpy", "ndarray")
    referents = gc.get_referents(value)
    steps = labeller.steps(value, info, referents) if referents else []
    base = array.base.__get__(value)
    if base is not None:
        return [*referents, base], labeller.layout([*steps, (ATTRIBUTE, "base")])
    has_objects = array.dtype.__get__(value).hasobject
    items = objects_in(array.view(value, array)) if has_objects else []
    return referents + items, labeller.layout([*steps, (INDEX, 0)])


def objects_in(array: Any) -> list[Any]:
    if array.dtype.names:
        return [item for name in array.dtype.names for item in objects_in(array[name])]
    return list(array.flat) if array.dtype.kind == "O" else []
