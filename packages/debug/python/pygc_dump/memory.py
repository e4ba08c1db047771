# Reads the interpreter's C structures through ctypes, where the Python API would have side effects.
# Where a struct's layout varies, a field's offset is found by storing a known object and searching
# for its address.

from __future__ import annotations

import gc
import sys

from .basics import TYPE_CHECKING, import_hidden, itertools, unpatched

if TYPE_CHECKING:
    from typing import Any, Iterable, Iterator

ctypes = import_hidden("_ctypes")
contextvars = import_hidden("_contextvars")
NEWEST_KNOWN = (3, 15)
WORD = 8 if sys.maxsize > 2**32 else 4
WORDS_SEARCHED = 64
WORDS_SEARCHED_FOR_GIL = 2048
# From 3.14 a local variable is a _PyStackRef, whose low bits are a tag.
UNTAGGED = ~3
# From 3.11 a frame object's f_frame field, just after f_back, points to its variables.
FRAME_DATA = object.__basicsize__ + WORD if sys.version_info >= (3, 11) else 0
# A PyThreadState starts with its `prev` and `next` pointers.
STATE_LINKS = (0, WORD)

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

    # These are made once, because from_address and PyObj_FromPtr run audit hooks, during which
    # other threads can run. A pointer cannot be NULL, so MEMORY[i] is the word at (i + 1) * WORD.
    MEMORY = Words(Word.from_address(WORD))
    CELL = Word()
    CELL_AS_OBJECT = Reference.from_address(ctypes.addressof(CELL))

    class ApiFunction(ctypes.CFuncPtr):  # type: ignore
        _flags_ = ctypes.FUNCFLAG_CDECL | ctypes.FUNCFLAG_PYTHONAPI
        _restype_ = Pointer


class ThisProgram:
    """Stands in for ctypes.CDLL(None), of which _ctypes needs only the handle."""

    def __init__(self) -> None:
        self._handle = getattr(sys, "dllhandle", None) or ctypes.dlopen(None, 1)


GET_INTERPRETER = ("_" if sys.version_info < (3, 9) else "") + "PyInterpreterState_Get"
# The C API functions that we call, with the number of word-sized arguments of each.
API_ARGUMENTS = {
    GET_INTERPRETER: 0,
    "PyInterpreterState_Head": 0,
    "PyThreadState_Get": 0,
    "PyThreadState_GetDict": 0,
    "PyObject_IsInstance": 2,
    "PyMem_GetAllocator": 2,
    "PyMem_SetAllocator": 2,
}
if sys.version_info[:2] == (3, 11):
    API_ARGUMENTS["_PyTraceMalloc_GetTraceback"] = 2
# A ctypes function is in a reference cycle, so dropping one would leave garbage in the program.
API: dict[str, Any] = {}


def may_read_memory() -> bool:
    """A newer CPython may store its frames in a way that would make us crash or misread them."""
    return bool(ctypes) and sys.version_info[:2] <= NEWEST_KNOWN


def limitation_note() -> str:
    """Returns a note on what this interpreter's snapshots omit, or "" if they are complete."""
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
    """Reads lazily and wholly in C, so that no other thread runs between a read and its use."""
    items = map(WORD.__rfloordiv__, map(WORD.__rsub__, addresses))
    return map(UNTAGGED.__and__, map(MEMORY.__getitem__, items))


def objects_at(addresses: Iterable[int]) -> list[Any]:
    cell, as_object, value = [itertools.repeat(each) for each in (CELL, CELL_AS_OBJECT, "value")]
    stored = map(setattr, cell, value, filter(None, words_at(addresses)))
    # Passing `stored` as getattr's default makes map do each store just before the matching read.
    read: Any = getattr
    return list(map(read, as_object, value, stored))


def zero_words(start: int, size: int) -> None:
    for address in range(start, start + size, WORD):
        MEMORY[address // WORD - 1] = 0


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
    """Returns the offset of the first local in a frame's data, and from 3.11 in a generator."""
    if not may_read_memory():
        return None
    try:
        marker = object()
        generator = probe_generator(marker)
        return probe_frame(marker), offset_of(id(marker), id(generator)) if FRAME_DATA else 0
    except Exception:
        return None


def thread_state_objects() -> list[Any]:
    """Returns what each PyThreadState holds: its context and its thread-local data."""
    if not may_read_memory():
        return []
    try:
        own, own_dict = api()["PyThreadState_Get"](), api()["PyThreadState_GetDict"]()
        found = []
        for offset in thread_state_offsets(own, own_dict):
            states = itertools.chain([own], *(linked_states(own, link) for link in STATE_LINKS))
            found += objects_at(map(offset.__add__, states))
        return found
    except Exception:
        return []


def linked_states(start: int, link: int) -> Iterator[int]:
    """Follows a link wholly in C, so that no thread can end and free its state in between.

    Calling PyThreadState_Next would not do: from 3.14 each ctypes call runs the audit hooks.
    """
    states = [start]
    following = itertools.takewhile(bool, words_at(map(link.__add__, states)))
    # append returns None, so this keeps every state, and gives it to `following` as its next input.
    return itertools.filterfalse(states.append, following)  # type: ignore


def thread_state_offsets(state: int, its_dict: int) -> list[int]:
    context = contextvars.Context()
    offsets = [offset_of(its_dict, state), context.run(offset_of, id(context), state)]
    # In newer releases the thread state owns a sentinel, whose death clears the thread's locals.
    local = unpatched("_thread", "_local")()
    for watchers in gc.get_referents(local):
        if type(watchers) is set:
            offsets += [offset_of(id(watcher()), state) for watcher in watchers]
    return offsets


def has_subinterpreters() -> bool:
    """The list of interpreters starts with the newest, so its head is ours only if ours is alone.
    """
    try:
        return bool(api()["PyInterpreterState_Head"]() != api()[GET_INTERPRETER]())
    except Exception:
        return False


def gil_address() -> int:
    """Returns the GIL state's address, or 0. It is found by its `interval` and `last_holder`."""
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
