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

    # A PyMemAllocatorEx: a context and four functions.
    class Allocator(ctypes.Array):  # type: ignore
        _type_, _length_ = Word, 5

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


GET_INTERPRETER = ("_" if sys.version_info < (3, 9) else "") + "PyInterpreterState_Get"
# Functions of the C API, with the number of words that each takes.
API_ARGUMENTS = {
    GET_INTERPRETER: 0,
    "PyInterpreterState_Head": 0,
    "PyInterpreterState_ThreadHead": 1,
    "PyThreadState_Next": 1,
    "PyThreadState_Get": 0,
    "PyThreadState_GetDict": 0,
    "PyObject_IsInstance": 2,
    "PyMem_GetAllocator": 2,
    "PyMem_SetAllocator": 2,
}
if sys.version_info[:2] == (3, 11):
    API_ARGUMENTS["_PyTraceMalloc_GetTraceback"] = 2
# Each holds itself, so one that was dropped would be garbage of our making.
API: dict[str, Any] = {}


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


def api() -> dict[str, Any]:
    if not API:
        functions = {name: ApiFunction((name, ThisProgram())) for name in API_ARGUMENTS}
        for name, function in functions.items():
            function.argtypes = (Pointer,) * API_ARGUMENTS[name]
            function.restype = Reference if name == "_PyTraceMalloc_GetTraceback" else Pointer
        API.update(functions)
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
        interpreter, head = api()[GET_INTERPRETER], api()["PyInterpreterState_ThreadHead"]
        own_state, own_dict = api()["PyThreadState_Get"], api()["PyThreadState_GetDict"]
        after = api()["PyThreadState_Next"]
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
        return bool(api()["PyInterpreterState_Head"]() != api()[GET_INTERPRETER]())
    except Exception:
        return False


def gil_address() -> int:
    """Where the GIL's state is, or 0. It begins with the switch interval and the last holder."""
    if not may_read_memory():
        return 0
    try:
        is_per_interpreter = sys.version_info >= (3, 12)
        runtime = None if is_per_interpreter else Word.in_dll(ThisProgram(), "_PyRuntime")
        start: int = api()[GET_INTERPRETER]() if is_per_interpreter else ctypes.addressof(runtime)
        own_state, interval = api()["PyThreadState_Get"](), round(sys.getswitchinterval() * 1e6)
    except Exception:
        return 0
    for address in range(start, start + WORDS_SEARCHED_FOR_GIL * WORD, WORD):
        if MEMORY[address // WORD] == own_state and MEMORY[address // WORD - 1] == interval:
            return address
    return 0
