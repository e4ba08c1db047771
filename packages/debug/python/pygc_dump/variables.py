# The variables of frames and generators. Before 3.13, reading f_locals makes a copy that the frame
# keeps and that a tracer writes back, so it is the last resort.

from __future__ import annotations

import sys

from .basics import TYPE_CHECKING, FrameType, get_ident
from .memory import WORD, data_of, objects_at, variable_offsets, words_at

if TYPE_CHECKING:
    from typing import Any

OFFSETS = variable_offsets()
HAS_FAST_VARIABLES = 1


def variable_names(code: Any) -> tuple[str, ...]:
    """In the order in which a frame stores them."""
    cells = code.co_cellvars
    if sys.version_info >= (3, 11):
        cells = tuple(name for name in cells if name not in code.co_varnames)
    return tuple(f"{code.co_name}:{name}" for name in code.co_varnames + cells + code.co_freevars)


def variable_ids(owner: Any, count: int) -> list[int]:
    """Of a frame that is not running, or a generator. They may be stale, so are only compared."""
    if OFFSETS is None:
        return []
    is_frame = type(owner) is FrameType
    first = next(data_of(owner)) + OFFSETS[0] if is_frame else id(owner) + OFFSETS[1]
    return list(words_at(range(first, first + count * WORD, WORD)))


def running_variables(frame: Any) -> list[tuple[str, Any]]:
    code = frame.f_code
    if not code.co_flags & HAS_FAST_VARIABLES:
        return []
    if OFFSETS is None:
        return [(f"{code.co_name}:{name}", value) for name, value in list(frame.f_locals.items())]
    return [
        (name, value) for i, name in enumerate(variable_names(code))
        for value in objects_at(map((OFFSETS[0] + i * WORD).__add__, data_of(frame)))
    ]


class Stacks:
    """Every thread's frames and their variables, in flat lists that a snapshot can leave out."""

    __slots__ = ("frames", "threads", "lines", "counts", "names", "values")

    def __init__(self, all_threads: bool) -> None:
        self.frames: list[Any] = []
        # The identifier of each frame's thread. A thread's frames are listed innermost first.
        self.threads: list[int] = []
        self.lines: list[int] = []
        self.counts: list[int] = []
        self.names: list[str] = []
        self.values: list[Any] = []
        for thread, frame in innermost_frames(all_threads).items():
            while frame is not None:
                variables = running_variables(frame)
                self.frames.append(frame)
                self.threads.append(thread)
                self.lines.append(frame.f_lineno or 0)
                self.counts.append(len(variables))
                self.names += [name for name, _ in variables]
                self.values += [value for _, value in variables]
                frame = first_of_the_program(frame.f_back)

    def own_ids(self) -> set[int]:
        return {id(self), *(id(getattr(self, name)) for name in self.__slots__)}


def innermost_frames(all_threads: bool) -> dict[int, Any]:
    """By thread. One that runs only our code has None."""
    frames = sys._current_frames() if all_threads else {get_ident(): sys._getframe()}
    # One of them is this very frame, which must not be left holding itself.
    return {thread: first_of_the_program(frames.pop(thread)) for thread in list(frames)}


def first_of_the_program(frame: Any) -> Any:
    while frame is not None and frame.f_globals is globals():
        frame = frame.f_back
    return frame
