# Reads the local variables of frames and generators. f_locals is the last resort, because before
# 3.13 reading it makes a copy that the frame keeps and that a trace function writes back.

from __future__ import annotations

import sys

from .basics import TYPE_CHECKING, FrameType, get_ident
from .memory import WORD, data_of, objects_at, variable_offsets, words_at

if TYPE_CHECKING:
    from typing import Any

OFFSETS = variable_offsets()
CO_OPTIMIZED = 1


def variable_names(code: Any) -> tuple[str, ...]:
    """Returns "function:variable" for each local, in the order of the frame's fast locals."""
    cells = code.co_cellvars
    if sys.version_info >= (3, 11):
        cells = tuple(name for name in cells if name not in code.co_varnames)
    return tuple(f"{code.co_name}:{name}" for name in code.co_varnames + cells + code.co_freevars)


def variable_ids(owner: Any, count: int) -> list[int]:
    """Returns the addresses in the locals of a generator or of a frame that is not running.

    An address may be stale, so callers must only compare it and never dereference it.
    """
    if OFFSETS is None:
        return []
    is_frame = type(owner) is FrameType
    first = next(data_of(owner)) + OFFSETS[0] if is_frame else id(owner) + OFFSETS[1]
    return list(words_at(range(first, first + count * WORD, WORD)))


def running_variables(frame: Any) -> list[tuple[str, Any]]:
    code = frame.f_code
    if not code.co_flags & CO_OPTIMIZED:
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
                frame = skip_dumper_frames(frame.f_back)

    def own_ids(self) -> set[int]:
        return {id(self), *(id(getattr(self, name)) for name in self.__slots__)}


def innermost_frames(all_threads: bool) -> dict[int, Any]:
    """Maps each thread to its innermost frame, or to None if it runs only the dumper's code."""
    frames = sys._current_frames() if all_threads else {get_ident(): sys._getframe()}
    # Popping empties the dict, which would otherwise form a cycle with this function's own frame.
    return {thread: skip_dumper_frames(frames.pop(thread)) for thread in list(frames)}


def skip_dumper_frames(frame: Any) -> Any:
    while frame is not None and frame.f_globals is globals():
        frame = frame.f_back
    return frame
