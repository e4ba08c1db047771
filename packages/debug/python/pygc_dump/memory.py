# Reads the interpreter's own structures, where Python shows them only with side effects. A field
# is found by planting a known object and looking for it, so that any layout will do.

from __future__ import annotations

import gc
import sys

from .basics import TYPE_CHECKING, borrow, itertools, unpatched

if TYPE_CHECKING:
    from typing import Any, Iterable, Iterator

ctypes = borrow("_ctypes")
contextvars = borrow("_contextvars")
NEWEST_KNOWN = (3, 15)
WORD = 8 if sys.maxsize > 2**32 else 4
WORDS_SEARCHED = 64
WORDS_SEARCHED_FOR_GIL = 2048
# From 3.14 the low bits of a variable's word are a tag.
UNTAGGED = ~3
# From 3.11 a frame object points to its variables, from just after its f_back.
FRAME_DATA = object.__basicsize__ + WORD if sys.version_info >= (3, 11) else 0

if ctypes:
    class Word(ctypes._SimpleCData):  # type: ignore
        _type_ = "Q" if WORD == 8 else "I"

    class Pointer(ctypes._SimpleCData):  # type: ignore
        _type_ = "P"

    class Reference(ctypes._SimpleCData):  # type: ignore
        _type_ = "O"

    class Words(ctypes._Pointer):  # type: ignore
        _type_ = Word

    # Made once: from_address and PyObj_FromPtr run audit hooks, where other threads get a turn.
    # A pointer may not be null, so item 0 is the second word of memory.
    MEMORY = Words(Word.from_address(WORD))
    CELL = Word()
    CELL_AS_OBJECT = Reference.from_address(ctypes.addressof(CELL))

    class ApiFunction(ctypes.CFuncPtr):  # type: ignore
        _flags_ = ctypes.FUNCFLAG_CDECL | ctypes.FUNCFLAG_PYTHONAPI
        _restype_ = Pointer


class ThisProgram:
    """What _ctypes takes for a library."""

    def __init__(self) -> None:
        self._handle = getattr(sys, "dllhandle", None) or ctypes.dlopen(None, 1)


API_NAMES = (
    "PyInterpreterState_Get" if sys.version_info >= (3, 9) else "_PyInterpreterState_Get",
    "PyInterpreterState_ThreadHead",
    "PyThreadState_Next",
    "PyThreadState_Get",
    "PyThreadState_GetDict",
    "PyInterpreterState_Head",
)
# Each holds itself, so one that was dropped would be garbage of our making.
API: list[Any] = []


def may_read_memory() -> bool:
    """A newer CPython may store its frames in a way that would make us crash or misread them."""
    return bool(ctypes) and sys.version_info[:2] <= NEWEST_KNOWN


def what_is_left_out() -> str:
    """A sentence for the user, or nothing if snapshots of this interpreter are complete."""
    if may_read_memory():
        return ""
    cause = "is newer than pygc knows" if ctypes else "has no _ctypes"
    return (
        f"CPython {sys.version.split()[0]} {cause}, so its frames are not read from memory. The "
        "variables of generators and finished frames have no names, and what each thread's "
        "context and thread-locals hold may show as held from outside."
    )


def api() -> list[Any]:
    if not API:
        functions = [ApiFunction((name, ThisProgram())) for name in API_NAMES]
        functions[1].argtypes = functions[2].argtypes = (Pointer,)
        API[:] = functions
    return API


def words_at(addresses: Iterable[int]) -> Iterator[int]:
    """Lazy and all in C, as is objects_at: no other thread can run between a read and its use."""
    items = map(WORD.__rfloordiv__, map(WORD.__rsub__, addresses))
    return map(UNTAGGED.__and__, map(MEMORY.__getitem__, items))


def objects_at(addresses: Iterable[int]) -> list[Any]:
    cell, as_object, value = [itertools.repeat(each) for each in (CELL, CELL_AS_OBJECT, "value")]
    stored = map(setattr, cell, value, filter(None, words_at(addresses)))
    # getattr's default is there only so that each store comes just before its read.
    read: Any = getattr
    return list(map(read, as_object, value, stored))


def offset_of(wanted: int, start: int) -> int:
    for i, word in enumerate(words_at(range(start, start + WORDS_SEARCHED * WORD, WORD))):
        if word == wanted:
            return i * WORD
    raise LookupError


def data_of(frame: Any) -> Iterator[int]:
    return words_at([id(frame) + FRAME_DATA]) if FRAME_DATA else iter([id(frame)])


def probe_frame(marker: object) -> int:
    return offset_of(id(marker), next(data_of(sys._getframe())))


def probe_generator(marker: object) -> Iterator[None]:
    yield


def variable_offsets() -> tuple[int, int] | None:
    """Where the first variable is in a frame's data, and from 3.11 in a generator."""
    if not may_read_memory():
        return None
    try:
        marker = object()
        generator = probe_generator(marker)
        return probe_frame(marker), offset_of(id(marker), id(generator)) if FRAME_DATA else 0
    except Exception:
        return None


def thread_state_objects() -> list[Any]:
    """What the interpreter holds for each thread: its context and its thread-locals."""
    if not may_read_memory():
        return []
    try:
        interpreter, head, after, own_state, own_dict = api()[:5]
        found = []
        for offset in thread_state_offsets(own_state(), own_dict()):
            first = itertools.chain(map(head, [interpreter()]), itertools.repeat(0))
            states = itertools.takewhile(bool, itertools.accumulate(first, after))
            found += objects_at(map(offset.__add__, states))
        return found
    except Exception:
        return []


def thread_state_offsets(state: int, its_dict: int) -> list[int]:
    context = contextvars.Context()
    offsets = [offset_of(its_dict, state), context.run(offset_of, id(context), state)]
    # Later releases end a thread's locals when a sentinel in its state dies.
    local = unpatched("_thread", "_local")()
    for watchers in gc.get_referents(local):
        if type(watchers) is set:
            offsets += [offset_of(id(watcher()), state) for watcher in watchers]
    return offsets


def has_subinterpreters() -> bool:
    """The list of interpreters begins with the newest."""
    try:
        return bool(api()[5]() != api()[0]())
    except Exception:
        return False


def gil_address() -> int:
    """Where the GIL's state is, or 0. It begins with the switch interval and the last holder."""
    if not may_read_memory():
        return 0
    try:
        is_per_interpreter = sys.version_info >= (3, 12)
        runtime = None if is_per_interpreter else Word.in_dll(ThisProgram(), "_PyRuntime")
        start: int = api()[0]() if is_per_interpreter else ctypes.addressof(runtime)
        own_state, interval = api()[3](), round(sys.getswitchinterval() * 1e6)
    except Exception:
        return 0
    for address in range(start, start + WORDS_SEARCHED_FOR_GIL * WORD, WORD):
        if MEMORY[address // WORD] == own_state and MEMORY[address // WORD - 1] == interval:
            return address
    return 0
