# Records where each thread, task and greenlet is waiting.

from __future__ import annotations

import gc

from .basics import TYPE_CHECKING
from .classes import builtin_name
from .user_code import is_user_file, with_slashes
from .tables import NAME, PLACE

if TYPE_CHECKING:
    from typing import Any

    from .tables import Tables

# Nearly every wait ends in these modules, so a line in them does not identify the waiter.
WAITING_FILES = ("/threading.py", "/queue.py", "/selectors.py")
WAITING_FOLDERS = ("/asyncio/", "/gevent/", "/eventlet/")
# Maps a type's name to its attribute prefix and the attribute that holds what it awaits.
AWAITING = {
    "coroutine": ("cr", "cr_await"),
    "generator": ("gi", "gi_yieldfrom"),
    "async_generator": ("ag", "ag_await"),
}
# The first referent of each of these types is the awaitable that it wraps.
AWAIT_WRAPPERS = (
    "coroutine_wrapper", "async_generator_asend", "async_generator_athrow", "anext_awaitable",
)


class Waiters:
    def __init__(self, tables: Tables, functions: list[Any]) -> None:
        self.tables = tables
        # Before 3.11 code has no co_qualname. Its function's is used, unless a decorator changed
        # it.
        self.qualified_names = {
            id(each.__code__): each.__qualname__ for each in functions
            if not hasattr(each.__code__, "co_qualname")
            and str.endswith(each.__qualname__, f".{each.__code__.co_name}")
        }
        self.ranks: dict[str, int] = {}
        # The address and the coroutine of each task.
        self.tasks: list[tuple[int, Any]] = []
        # The addresses of the tasks that the program has named. They keep those names.
        self.named: set[int] = set()
        # The greenlets that are suspended.
        self.greenlets: list[Any] = []

    def rank(self, code: Any) -> int:
        """Returns 0 for user code, 1 for a library, and 2 for a module that implements waiting."""
        file = with_slashes(code.co_filename)
        if file not in self.ranks:
            only_waits = file.endswith(WAITING_FILES) or any(map(file.count, WAITING_FOLDERS))
            self.ranks[file] = 0 if is_user_file(file) else 2 if only_waits else 1
        return self.ranks[file]

    def best_index(self, codes: list[Any]) -> int:
        """Given code objects innermost first, returns the index of the first with the best rank."""
        ranks = list(map(self.rank, codes))
        return ranks.index(min(ranks))

    def describe(self, address: int, code: Any, line: int | None) -> None:
        name = getattr(code, "co_qualname", None) or self.qualified_names.get(id(code))
        if address not in self.named:
            self.tables.add_detail(address, NAME, name or code.co_name)
        self.tables.add_detail(address, PLACE, f"{code.co_filename}:{line or code.co_firstlineno}")

    def describe_stack(self, address: int, frames: list[Any], lines: list[int]) -> None:
        i = self.best_index([frame.f_code for frame in frames])
        self.describe(address, frames[i].f_code, lines[i])

    def describe_tasks(self) -> None:
        """Must run after the walk, because from 3.11 reading cr_frame creates a frame object."""
        for address, coroutine in self.tasks:
            chain = await_chain(coroutine)
            if chain:
                chosen = chain[self.best_index([field_of(each, "code") for each in chain])]
                frame = field_of(chosen, "frame")
                if frame is not None:
                    self.describe(address, frame.f_code, frame.f_lineno)


def field_of(awaitable: Any, name: str) -> Any:
    return getattr(awaitable, f"{AWAITING[builtin_name(type(awaitable))][0]}_{name}")


def await_chain(awaitable: Any) -> list[Any]:
    """Returns a coroutine and the chain of coroutines that it awaits, innermost first."""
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
