# Asks tracemalloc where objects were allocated.

from __future__ import annotations

import sys

from .basics import TYPE_CHECKING, import_hidden, type_field
from .classes import GC_HEADER
from .memory import WORD, Allocator, api, ctypes, may_read_memory
from .user_code import is_user_file
from .tables import ALLOCATED_AT, pack_detail

if TYPE_CHECKING:
    from typing import Any

    from .tables import Tables

    # Pairs of a file and a line, innermost first.
    Trace = tuple[tuple[str, int], ...]

tracemalloc = import_hidden("_tracemalloc")
# Deep enough to get from inside an ORM or an HTTP client to its caller. Each frame slows
# allocation.
TRACED_FRAMES = 32
# Tracing starts when the process is between these ages, in seconds.
EARLIEST_START, LATEST_START = 0.5, 10
TPFLAGS_MANAGED_DICT = 1 << 4
PRE_HEADER = 2 * WORD + GC_HEADER
RAW_DOMAIN, MEM_DOMAIN, OBJECT_DOMAIN = range(3)


def is_tracing() -> bool:
    return bool(tracemalloc and tracemalloc.is_tracing())


def start_tracing(age: float) -> bool:
    """Starts tracemalloc, or returns False if the process is too young or is still importing.

    Tracing can make a framework's import take a minute. If the program is traced already, as with
    PYTHONTRACEMALLOC, its own frame limit stays.
    """
    is_importing = bool(getattr(sys.modules.get("_frozen_importlib"), "_module_locks", None))
    if age < (LATEST_START if is_importing else EARLIEST_START):
        return False
    if not is_tracing():
        tracemalloc.start(TRACED_FRAMES)
    return True


def stop_tracing_in_child() -> None:
    """Removes tracemalloc's hooks, which slow the writer. tracemalloc.stop() would drop traces."""
    if not (is_tracing() and may_read_memory()):
        return
    functions, allocator = api(), Allocator()
    contexts = {}
    for domain in (MEM_DOMAIN, RAW_DOMAIN, OBJECT_DOMAIN):
        functions["PyMem_GetAllocator"](domain, ctypes.addressof(allocator))
        contexts[domain] = allocator[0]
    # The context of each tracemalloc hook points to the allocator that it replaced, and those three
    # allocators are adjacent in memory. If they are not, another tool has installed hooks on top.
    first, size = contexts[MEM_DOMAIN], ctypes.sizeof(allocator)
    if list(contexts.values()) == [first, first + size, first + 2 * size]:
        for domain, replaced in contexts.items():
            functions["PyMem_SetAllocator"](domain, replaced)


class AllocationSites:
    """Records where each object was allocated: the innermost line of user code, if there is one."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.texts: dict[Trace, int] = {}
        self.is_user: dict[str, bool] = {}
        # On 3.11 only, tracemalloc looks up the wrong address for an instance with a managed dict,
        # because it ignores the pre-header.
        self.corrects_address = sys.version_info[:2] == (3, 11) and may_read_memory()

    def add(self, batch: list[Any]) -> None:
        texts = self.texts
        for value, trace in zip(batch, map(tracemalloc._get_object_traceback, batch)):
            if not trace and self.corrects_address:
                trace = trace_with_pre_header(value)
            if trace:
                text = texts.get(trace) or self.add_text(trace)
                self.tables.details += pack_detail(id(value), ALLOCATED_AT, text)

    def add_text(self, trace: Trace) -> int:
        text = self.texts[trace] = self.tables.text("%s:%d" % self.site_in(trace))
        return text

    def site_in(self, trace: Trace) -> tuple[str, int]:
        is_user = self.is_user
        for file, line in trace:
            if file not in is_user:
                is_user[file] = is_user_file(file)
            if is_user[file]:
                return file, line
        return trace[0]


def trace_with_pre_header(value: object) -> Any:
    if type_field(type(value), "__flags__") & TPFLAGS_MANAGED_DICT:
        return api()["_PyTraceMalloc_GetTraceback"](0, id(value) - PRE_HEADER)
    return None
