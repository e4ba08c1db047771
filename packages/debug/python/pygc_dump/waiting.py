# Says where each thread, task and greenlet waits.

from __future__ import annotations

import gc

from .basics import TYPE_CHECKING
from .classes import builtin_name
from .own_code import is_own_file, with_slashes
from .tables import NAME, PLACE

if TYPE_CHECKING:
    from typing import Any

    from .tables import Tables

# Everything waits in one of these, so a line there does not tell one waiter from another.
WAITING_FILES = ("/threading.py", "/queue.py", "/selectors.py")
WAITING_FOLDERS = ("/asyncio/", "/gevent/", "/eventlet/")
# By type: the prefix of its attributes, and the attribute that has what it waits for.
AWAITING = {
    "coroutine": ("cr", "cr_await"),
    "generator": ("gi", "gi_yieldfrom"),
    "async_generator": ("ag", "ag_await"),
}
# Each of these refers first to the awaitable that it drives.
AWAIT_WRAPPERS = (
    "coroutine_wrapper", "async_generator_asend", "async_generator_athrow", "anext_awaitable",
)


class Waiters:
    def __init__(self, tables: Tables, functions: list[Any]) -> None:
        self.tables = tables
        # Before 3.11 only a function knows its qualified name, unless a decorator replaced that.
        self.qualified_names = {
            id(each.__code__): each.__qualname__ for each in functions
            if not hasattr(each.__code__, "co_qualname")
            and str.endswith(each.__qualname__, f".{each.__code__.co_name}")
        }
        self.ranks: dict[str, int] = {}
        # The address and the coroutine of each task.
        self.tasks: list[tuple[int, Any]] = []
        # The greenlets that are suspended.
        self.greenlets: list[Any] = []

    def rank(self, code: Any) -> int:
        """The user's own code comes first, then a library's, and last the means of waiting."""
        file = with_slashes(code.co_filename)
        if file not in self.ranks:
            only_waits = file.endswith(WAITING_FILES) or any(map(file.count, WAITING_FOLDERS))
            self.ranks[file] = 0 if is_own_file(file) else 2 if only_waits else 1
        return self.ranks[file]

    def most_telling(self, codes: list[Any]) -> int:
        """The position of the innermost code of the best rank. The innermost is given first."""
        ranks = list(map(self.rank, codes))
        return ranks.index(min(ranks))

    def describe(self, address: int, code: Any, line: int | None) -> None:
        name = getattr(code, "co_qualname", None) or self.qualified_names.get(id(code))
        self.tables.add_detail(address, NAME, name or code.co_name)
        self.tables.add_detail(address, PLACE, f"{code.co_filename}:{line or code.co_firstlineno}")

    def describe_stack(self, address: int, frames: list[Any], lines: list[int]) -> None:
        i = self.most_telling([frame.f_code for frame in frames])
        self.describe(address, frames[i].f_code, lines[i])

    def describe_tasks(self) -> None:
        """From 3.11, asking for a coroutine's frame makes one. So this comes after the walk."""
        for address, coroutine in self.tasks:
            chain = await_chain(coroutine)
            if chain:
                chosen = chain[self.most_telling([field_of(each, "code") for each in chain])]
                frame = field_of(chosen, "frame")
                if frame is not None:
                    self.describe(address, frame.f_code, frame.f_lineno)


def field_of(awaitable: Any, name: str) -> Any:
    return getattr(awaitable, f"{AWAITING[builtin_name(type(awaitable))][0]}_{name}")


def await_chain(awaitable: Any) -> list[Any]:
    """A coroutine and those that it waits for, innermost first."""
    chain: list[Any] = []
    while True:
        kind = builtin_name(type(awaitable))
        if kind in AWAIT_WRAPPERS:
            awaitable = next(iter(gc.get_referents(awaitable)), None)
        elif kind not in AWAITING:
            return chain[::-1]
        elif not chain and field_of(awaitable, "running"):
            # The operand stack of a running coroutine is not safe to read.
            return [awaitable]
        else:
            chain.append(awaitable)
            awaitable = getattr(awaitable, AWAITING[kind][1])
