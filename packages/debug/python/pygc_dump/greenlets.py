# Reads what a greenlet holds. One that has started and not ended tells the collector that it is no
# container, and the frames of a suspended one are on no thread's stack.

from __future__ import annotations

import gc

from .basics import NAMESPACE, TYPE_CHECKING, VARIABLE, loaded, type_field
from .memory import MEMORY, WORD, ApiFunction, Pointer, api, may_read_memory, words_at
from .variables import first_of_the_program, running_variables

if TYPE_CHECKING:
    from typing import Any

    from .basics import Step
    from .classes import TypeInfo
    from .labeller import Labeller, References

# Where tp_traverse is in a type object.
TRAVERSE_SLOT = object.__basicsize__ + 21 * WORD


class Visited(list):  # type: ignore
    """PyObject_IsInstance(x, visited) appends x and returns 0, so it serves as a visitproc."""

    __instancecheck__ = list.append


def traverse(value: Any) -> list[Any]:
    """As gc.get_referents, but without asking tp_is_gc."""
    if gc.is_tracked(value) or not may_read_memory():
        return gc.get_referents(value)
    visited = Visited()
    function = ApiFunction(MEMORY[(id(type(value)) + TRAVERSE_SLOT) // WORD - 1])
    function(Pointer(id(value)), api()["PyObject_IsInstance"], Pointer(id(visited)))
    return list(visited)


def namespace_address(value: Any) -> int:
    """Reading __dict__ would make one for a greenlet that has none."""
    offset = type_field(loaded("greenlet", "greenlet"), "__dictoffset__")
    return next(words_at([id(value) + offset])) if offset > 0 and may_read_memory() else 0


def suspended_frames(value: Any) -> list[Any]:
    """Innermost first. A greenlet that is running, dead or not yet started has none."""
    frames = []
    frame = first_of_the_program(vars(loaded("greenlet", "greenlet"))["gr_frame"].__get__(value))
    while frame is not None:
        frames.append(frame)
        frame = first_of_the_program(frame.f_back)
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
