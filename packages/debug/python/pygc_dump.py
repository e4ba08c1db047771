"""Writes a snapshot of this CPython's heap, for pygc-debug. It needs CPython 3.8 or later.

    import pygc_dump
    pygc_dump.dump("heap.pygc")

It runs none of the application's code and does not collect. The only strings that it stores are
names, and the first 40 characters of dict keys. MIT licence.
"""

from __future__ import annotations

import gc
import opcode
import os
import sys
from array import array
from types import CellType, CodeType, FunctionType, GetSetDescriptorType, MemberDescriptorType
from types import MethodDescriptorType, ModuleType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO, Iterable, Iterator

    Label = tuple[int, Any]

FORMAT_VERSION = 1
MAX_LABEL = 40
ROWS_PER_LINE = 10000
MAX_SEARCHES_PER_TYPE = 4
THREAD_TURN_SECONDS = 2
MAX_COUNT = 2**31 - 1

ATTRIBUTE, GLOBAL, KEY, OTHER_KEY, INDEX, NAMESPACE, INTERNAL = range(7)
FROZEN, UNTRACKED = 3, 4
FINALIZER, LEGACY_FINALIZER, IN_GARBAGE = 1, 2, 4


def dump(path: str | os.PathLike[str]) -> None:
    """Writes the snapshot. If that fails, an earlier file of the same name stays whole."""
    require_cpython()
    was_enabled, interval = gc.isenabled(), sys.getswitchinterval()
    gc.disable()
    # Other threads would make the counts and the references disagree. Should one get a turn, it is
    # as long as ours, so this cannot be for ever.
    sys.setswitchinterval(THREAD_TURN_SECONDS)
    try:
        graph = Graph()
    finally:
        sys.setswitchinterval(interval)
        if was_enabled:
            gc.enable()
    draft = f"{os.fspath(path)}.{os.getpid()}.tmp"
    try:
        with open(draft, "wb") as file:
            if os.path.exists(path):
                os.chmod(draft, os.stat(path).st_mode)
            graph.write(file)
        os.replace(draft, path)
    finally:
        if os.path.exists(draft):
            os.remove(draft)


def require_cpython() -> None:
    if sys.implementation.name != "cpython" or sys.version_info < (3, 8):
        raise RuntimeError("pygc_dump needs CPython 3.8 or later")


def type_field(kind: type, name: str) -> Any:
    """Reads a class's attribute past its metaclass."""
    return vars(type)[name].__get__(kind)


def bases_of(kind: type) -> tuple[type, ...]:
    """A built-in type that has never been used has no method resolution order yet."""
    return type_field(kind, "__mro__") or (object,)


def class_namespace(kind: type) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for base in reversed(bases_of(kind)):
        items = list(type_field(base, "__dict__").items())
        merged.update(item for item in items if type(item[0]) is str)
    return merged


class TypeInfo:
    """How to read the instances of one class without calling anything that it defines."""

    def __init__(self, kind: type) -> None:
        self.namespace = class_namespace(kind)
        module = (type_field(kind, "__dict__") or {}).get("__module__")
        self.name: str = str.__str__(type_field(kind, "__qualname__"))
        if type(module) is str and module not in ("builtins", "__main__"):
            self.name = f"{module}.{self.name}"
        self.flags = FINALIZER * ("__del__" in self.namespace)
        self.flags |= LEGACY_FINALIZER * ("__tp_del__" in self.namespace)
        self.members = [
            item for item in self.namespace.items() if type(item[1]) is MemberDescriptorType
        ]
        self.has_attributes: bool = type_field(kind, "__dictoffset__") != 0
        self.attributes: list[str] = []
        self.searches = 0
        self.has_builtin_size = type(self.namespace["__sizeof__"]) is MethodDescriptorType

    def size(self, value: object) -> int:
        try:
            return sys.getsizeof(value) if self.has_builtin_size else object.__sizeof__(value)
        except Exception:
            return 0

    def is_plain(self, name: str) -> bool:
        """Whether reading this attribute can reach no descriptor."""
        if name not in self.namespace:
            return True
        bases = bases_of(type(self.namespace[name]))
        return not any("__get__" in type_field(base, "__dict__") for base in bases)


def attribute_id(value: object, name: str) -> int:
    try:
        return id(object.__getattribute__(value, name))
    except AttributeError:
        return 0


def stored_names(code: CodeType) -> Iterator[str]:
    """The attributes that this code, or code inside it, assigns to."""
    extended = 0
    for operation, argument in zip(code.co_code[::2], code.co_code[1::2]):
        if operation == opcode.opmap["STORE_ATTR"]:
            yield code.co_names[extended | argument]
        extended = (extended | argument) << 8 if operation == opcode.EXTENDED_ARG else 0
    for constant in code.co_consts:
        if type(constant) is CodeType:
            yield from stored_names(constant)


class Labeller:
    """Names the references that gc.get_referents reports."""

    def __init__(self, objects: list[Any], codes: list[CodeType]) -> None:
        self.objects = objects
        self.codes = codes
        self.types: dict[int, TypeInfo] = {}
        # A frozen module is found later than its globals.
        modules = [each for each in list(sys.modules.values()) if type(each) is ModuleType]
        self.namespaces = {id(vars(module)): GLOBAL for module in modules}
        self.assigned_names: list[str] = []

    def info(self, kind: type) -> TypeInfo:
        if id(kind) not in self.types:
            self.types[id(kind)] = TypeInfo(kind)
        return self.types[id(kind)]

    def references(self, value: Any, info: TypeInfo) -> list[tuple[Any, Label]]:
        kind = type(value)
        # In 3.12.1 this module reports freed objects, and touching one corrupts the heap.
        is_unsafe = sys.version_info[:2] == (3, 12) and module_name(value) == "_asyncio"
        referents = [vars(value)] if is_unsafe else gc.get_referents(value)
        if not referents:
            return []
        if (kind is list or kind is tuple) and len(referents) == len(value):
            return [(item, (INDEX, i)) for i, item in enumerate(value)]
        if kind is dict and len(referents) in (len(value), 2 * len(value)):
            return list(self.entries(value))
        names: dict[int, list[Label]] = {id(kind): [(ATTRIBUTE, "__class__")]}
        for target, label in self.known_references(value, info):
            names.setdefault(id(target), []).append(label)
        self.name_attributes(value, info, referents, names)
        unnamed = (INTERNAL, "member" if issubclass(kind, (set, frozenset)) else "")
        return [(r, names[id(r)].pop(0) if names.get(id(r)) else unnamed) for r in referents]

    def entries(self, mapping: dict[Any, Any]) -> Iterator[tuple[Any, Label]]:
        string_kind = self.namespaces.get(id(mapping), KEY)
        for key, item in list(dict.items(mapping)):
            if type(key) is str:
                yield item, (string_kind, key)
            elif key is None or type(key) is bool or (type(key) is int and abs(key) < 10**18):
                yield item, (OTHER_KEY, repr(key))
            else:
                yield item, (OTHER_KEY, f"<{self.info(type(key)).name}>")
            # The names of attributes and globals belong to the code that uses them.
            if string_kind == KEY or type(key) is not str:
                yield key, (INTERNAL, "key")

    def known_references(self, value: Any, info: TypeInfo) -> Iterator[tuple[Any, Label]]:
        kind = type(value)
        if issubclass(kind, dict):
            yield from self.entries(value)
        for sequence in (list, tuple):
            if issubclass(kind, sequence):
                items = vars(sequence)["__iter__"](value)
                yield from ((item, (INDEX, i)) for i, item in enumerate(items))
        if kind is CellType:
            yield value.cell_contents, (ATTRIBUTE, "cell_contents")
        if kind is FunctionType:
            yield value.__defaults__, (ATTRIBUTE, "__defaults__")
            yield value.__kwdefaults__, (ATTRIBUTE, "__kwdefaults__")
        for name, member in info.members:
            try:
                target = member.__get__(value)
            except Exception:
                continue
            if name == "__dict__":
                self.namespaces[id(target)] = GLOBAL if issubclass(kind, ModuleType) else ATTRIBUTE
            yield target, (NAMESPACE, "") if name == "__dict__" else (ATTRIBUTE, name)

    def name_attributes(
        self, value: Any, info: TypeInfo, referents: list[Any], names: dict[int, list[Label]]
    ) -> None:
        """From 3.11, reading __dict__ makes one, so attributes are found by trying names."""
        rest = [referent for referent in referents if id(referent) not in names]
        if not rest or not info.has_attributes:
            return
        dicts = [each for each in rest if type(each) is dict]
        if len(dicts) == 1 and self.is_namespace(dicts[0], value, info, len(rest)):
            names[id(dicts[0])] = [(NAMESPACE, "")]
            self.namespaces[id(dicts[0])] = ATTRIBUTE
            return
        if issubclass(type(value), (type, FunctionType)):
            return
        wanted = set(map(id, referents))
        for name in info.attributes:
            names.setdefault(attribute_id(value, name), []).append((ATTRIBUTE, name))
        if info.searches < MAX_SEARCHES_PER_TYPE and not wanted.issubset(names):
            info.searches += 1
            for name in self.candidate_names():
                found = info.is_plain(name) and attribute_id(value, name)
                if found in wanted and name not in info.attributes:
                    info.attributes.append(name)
                    names.setdefault(found, []).append((ATTRIBUTE, name))

    def is_namespace(self, mapping: dict[Any, Any], value: Any, info: TypeInfo, rest: int) -> bool:
        if issubclass(type(value), type):
            return True
        for key, item in list(mapping.items()):
            if type(key) is str and key not in info.namespace:
                is_alone = rest == 1 or sys.version_info < (3, 11)
                return is_alone and attribute_id(value, key) == id(item)
        return sys.version_info < (3, 11)

    def candidate_names(self) -> list[str]:
        if not self.assigned_names:
            functions = [each.__code__ for each in self.objects if type(each) is FunctionType]
            codes = {id(code): code for code in functions + self.codes}.values()
            self.assigned_names = list({name for code in codes for name in stored_names(code)})
        return self.assigned_names


def running_code() -> tuple[dict[int, str], list[CodeType]]:
    """Names for the objects in local variables, and the code that is running."""
    names: dict[int, str] = {}
    codes: list[CodeType] = list(SCRIPTS)
    for top in sys._current_frames().values():
        frame: Any = top
        while frame is not None:
            if frame.f_globals is not globals():
                codes.append(frame.f_code)
                names.update(local_names(frame))
            frame = frame.f_back
    # It may be this very frame, which would then be a cycle.
    del top
    return names, codes


def local_names(frame: Any) -> dict[int, str]:
    is_function = frame.f_code.co_flags & 1
    if not is_function:
        return {}
    variables = frame.f_locals
    names = {id(item): f"{frame.f_code.co_name}:{name}" for name, item in variables.items()}
    # Up to 3.12 this is a copy that the frame keeps, and it would keep the objects alive.
    if type(variables) is dict and sys.getrefcount(variables) <= 3:
        variables.clear()
    return names


def own_objects() -> set[int]:
    """The ids of this module and its functions and classes."""
    ours = [each for each in globals().values() if type(each) is FunctionType]
    pending: list[Any] = [globals(), SCRIPTS, TypeInfo, Labeller, Graph]
    pending += [globals().get("__spec__"), globals().get("__loader__")]
    pending += [each for each in ours if each.__globals__ is globals()]
    pending += [m for m in sys.modules.values() if type(m) is ModuleType and vars(m) is globals()]
    own: set[int] = set()
    parts = (dict, tuple, FunctionType, GetSetDescriptorType)
    while pending:
        each = pending.pop()
        if id(each) in own or not gc.is_tracked(each) or each is vars(sys.modules["builtins"]):
            continue
        own.add(id(each))
        if each is not globals():
            pending += [part for part in gc.get_referents(each) if type(part) in parts]
    return own


class Graph:
    """Every tracked object, and all that those refer to, as columns of numbers."""

    def __init__(self) -> None:
        generations = (gc.get_objects(2), gc.get_objects(1), gc.get_objects(0))
        own = own_objects() | {id(self), id(vars(self)), *map(id, generations)}
        self.strings: dict[str, int] = {'""': 0}
        self.rows = array("q")
        self.references = array("q")
        objects: list[Any] = []
        ages = array("b")
        # Dicts come last, so that their owners have said which are namespaces.
        for dicts in (False, True):
            for age, members in zip((2, 1, 0), generations):
                objects += [m for m in members if (type(m) is dict) is dicts and id(m) not in own]
                ages.extend([age] * (len(objects) - len(ages)))
        del generations, members
        # No listing has the frozen objects, but most can be reached from here.
        if all(each is not sys.modules for each in objects):
            objects.append(sys.modules)
            ages.append(FROZEN)
        incoming = self.walk(objects, ages, own)
        # Nothing of ours holds an object now, but this list. The last entry shows what that adds.
        objects.append(object())
        counts = list(map(sys.getrefcount, objects))
        for i, known in enumerate(incoming):
            self.rows[8 * i + 5] = max(0, min(MAX_COUNT, counts[i] - counts[-1] - known))

    def walk(self, objects: list[Any], ages: array[int], own: set[int]) -> list[int]:
        """Returns how many of the references go to each object."""
        local_variables, codes = running_code()
        labeller = Labeller(objects, codes)
        # A module is a better name for its globals than a variable that happens to hold them.
        for namespace in labeller.namespaces:
            local_variables.pop(namespace, None)
        positions = {id(each): i for i, each in enumerate(objects)}
        in_garbage = set(map(id, gc.garbage))
        incoming = [0] * len(objects)
        labels: dict[str, int] = {}
        for i, value in enumerate(objects):
            info = labeller.info(type(value))
            first = len(self.references)
            for target, (kind, label) in labeller.references(value, info):
                position = positions.get(id(target))
                if position is None:
                    if id(target) in own:
                        continue
                    position = positions[id(target)] = len(objects)
                    objects.append(target)
                    incoming.append(0)
                    ages.append(FROZEN if gc.is_tracked(target) else UNTRACKED)
                incoming[position] += 1
                if kind != INDEX:
                    label = self.string(shortened(label), labels)
                self.references.extend((position, kind, label))
            root = module_name(value) or local_variables.get(id(value), "")
            self.rows.extend((
                id(value),
                self.string(info.name, labels),
                info.size(value),
                ages[i],
                info.flags | IN_GARBAGE * (id(value) in in_garbage),
                0,
                self.string(root, labels),
                (len(self.references) - first) // 3,
            ))
        return incoming

    def string(self, text: str, seen: dict[str, int]) -> int:
        """Keeps a quoted copy, since keeping the text itself would add to its count."""
        if text not in seen:
            seen[text] = self.strings.setdefault(quoted(text), len(self.strings))
        return seen[text]

    def write(self, file: BinaryIO) -> None:
        header = (
            f'{{"format":"pygc-snapshot","version":{FORMAT_VERSION},'
            f'"source":{quoted("CPython " + sys.version.split()[0])},'
            f'"objects":{len(self.rows) // 8},"references":{len(self.references) // 3}}}\n'
        )
        file.write(header.encode())
        write_section(file, "strings", list(self.strings), 1)
        write_section(file, "objects", self.rows, 8)
        write_section(file, "references", self.references, 3)
        file.write(b'{"end":true}\n')


def module_name(value: Any) -> str:
    if not issubclass(type(value), ModuleType):
        return ""
    name = vars(ModuleType)["__dict__"].__get__(value).get("__name__")
    return name if type(name) is str and sys.modules.get(name) is value else ""


def shortened(text: str) -> str:
    return text if len(text) <= MAX_LABEL else text[:MAX_LABEL] + "\u2026"


def quoted(text: str) -> str:
    """As JSON, without an import of json or a codec, which would change the heap."""
    if text.isascii() and text.isprintable() and '"' not in text and "\\" not in text:
        return f'"{text}"'
    points = [ord(character) for character in text]
    pairs = [(p,) if p < 0x10000 else (0xD7C0 + (p >> 10), 0xDC00 + (p & 0x3FF)) for p in points]
    return '"' + "".join(f"\\u{unit:04x}" for pair in pairs for unit in pair) + '"'


def write_section(file: BinaryIO, name: str, values: Any, width: int) -> None:
    step = ROWS_PER_LINE * width
    for start in range(0, len(values), step):
        chunk: Iterable[object] = values[start:start + step]
        file.write(f'{{"{name}":[{",".join(map(str, chunk))}]}}\n'.encode())


SCRIPTS: list[CodeType] = []


def run_as_main(arguments: list[str]) -> None:
    """Does what python does with SCRIPT, -m MODULE or -c CODE, and their arguments."""
    module = sys.modules["__main__"] = ModuleType("__main__")
    vars(module)["__builtins__"] = sys.modules["builtins"]
    if arguments[0] == "-m":
        sys.argv, folder = arguments[1:], os.getcwd()
    elif arguments[0] == "-c":
        sys.argv, folder = ["-c"] + arguments[2:], ""
        SCRIPTS.append(compile(arguments[1], "<string>", "exec", dont_inherit=True))
    else:
        sys.argv, folder = arguments, os.path.dirname(os.path.realpath(arguments[0]))
        module.__file__ = os.path.abspath(arguments[0])
        with open(arguments[0], "rb") as file:
            SCRIPTS.append(compile(file.read(), module.__file__, "exec", dont_inherit=True))
    if sys.path and sys.path[0] == os.path.dirname(os.path.realpath(__file__)):
        sys.path[0] = folder
    if SCRIPTS:
        exec(SCRIPTS[0], vars(module))
    else:
        __import__("runpy")._run_module_as_main(arguments[1])


def main() -> None:
    """python pygc_dump.py OUT SCRIPT [ARGUMENT...] dumps when the script ends or raises."""
    require_cpython()
    if len(sys.argv) < 3:
        sys.exit(main.__doc__)
    path, process = os.path.abspath(sys.argv[1]), os.getpid()
    try:
        run_as_main(sys.argv[2:])
    except SystemExit:
        raise
    except BaseException as error:
        traceback = error.__traceback__
        while traceback and traceback.tb_frame.f_globals is globals():
            traceback = traceback.tb_next
        # As the interpreter does, which also keeps the failed frames' variables in the snapshot.
        sys.last_value = error.with_traceback(traceback)
        sys.excepthook(type(error), error, traceback)
        sys.exit(1)
    finally:
        has_started = SCRIPTS or getattr(sys.modules["__main__"], "__spec__", None)
        if has_started and os.getpid() == process:
            try:
                # As the interpreter does first: the program lasts as long as its threads.
                if "threading" in sys.modules:
                    sys.modules["threading"]._shutdown()
            finally:
                dump(path)


if __name__ == "__main__":
    main()
