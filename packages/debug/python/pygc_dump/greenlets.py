# Reads what a greenlet holds. An active greenlet's tp_is_gc returns false, which hides its
# referents from the gc module, and a suspended greenlet's frames are on no thread's stack.

from __future__ import annotations

import gc

from .basics import NAMESPACE, TYPE_CHECKING, VARIABLE, loaded_attr, type_field
from .memory import MEMORY, WORD, ApiFunction, Pointer, api, may_read_memory, words_at
from .variables import skip_dumper_frames, running_variables

if TYPE_CHECKING:
    from typing import Any

    from .basics import Step
    from .classes import TypeInfo
    from .labeller import Labeller, References

# The offset of tp_traverse in PyTypeObject.
TRAVERSE_SLOT = object.__basicsize__ + 21 * WORD


class Visited(list):  # type: ignore
    """PyObject_IsInstance(x, visited) appends x and returns 0, so it serves as a visitproc."""

    __instancecheck__ = list.append


def traverse(value: Any) -> list[Any]:
    """Works like gc.get_referents, but calls tp_traverse even if tp_is_gc returns false."""
    if gc.is_tracked(value) or not may_read_memory():
        return gc.get_referents(value)
    visited = Visited()
    function = ApiFunction(MEMORY[(id(type(value)) + TRAVERSE_SLOT) // WORD - 1])
    function(Pointer(id(value)), api()["PyObject_IsInstance"], Pointer(id(visited)))
    return list(visited)


def namespace_address(value: Any) -> int:
    """Returns the address of the greenlet's __dict__, or 0. Reading __dict__ would create one."""
    offset = type_field(loaded_attr("greenlet", "greenlet"), "__dictoffset__")
    return next(words_at([id(value) + offset])) if offset > 0 and may_read_memory() else 0


def suspended_frames(value: Any) -> list[Any]:
    """Returns the frames, innermost first. A running, dead or unstarted greenlet has none."""
    frames = []
    frame = skip_dumper_frames(vars(loaded_attr("greenlet", "greenlet"))["gr_frame"].__get__(value))
    while frame is not None:
        frames.append(frame)
        frame = skip_dumper_frames(frame.f_back)
    return frames


def read_greenlet(labeller: Labeller, value: Any, info: TypeInfo) -> References:
    frames = suspended_frames(value)
    variables = [each for frame in reversed(frames) for each in running_variables(frame)]
    steps: list[Step] = [(VARIABLE, name) for name, _ in variables]
    referents = traverse(value)
    namespace = namespace_address(value)
    known = [(each, (NAMESPACE, "")) for each in referents if id(each) == namespace]
    steps += labeller.steps(value, info, referents, known)
    if frames:
        labeller.waiters.describe_stack(id(value), frames, [frame.f_lineno for frame in frames])
        labeller.waiters.greenlets.append(value)
    return [held for _, held in variables] + referents, labeller.layout(steps)
