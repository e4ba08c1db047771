# Accumulates a snapshot and writes it. References are stored as addresses for the reader to
# resolve.

from __future__ import annotations

import os
import sys

from .basics import INDEX, TYPE_CHECKING, import_hidden

if TYPE_CHECKING:
    from typing import Any, BinaryIO, Iterable, Iterator

    from .basics import Step

binascii = import_hidden("binascii")
struct = import_hidden("_struct")
zlib = import_hidden("zlib")

FORMAT_VERSION = 2
BYTES_PER_LINE = 3 * 2**16
TEXTS_PER_LINE = 10000
GZIP_WBITS = 31
# The kinds of detail. A detail is an optional text about one object.
NAME, PLACE, ALLOCATED_AT, ROOT_NAME, IN_GARBAGE = range(5)

pack_row = struct.Struct("<QIQIIB").pack
pack_step = struct.Struct("<BI").pack
pack_detail = struct.Struct("<QBI").pack


class Tables:
    def __init__(self, facts: dict[str, float]) -> None:
        self.facts = facts
        self.texts = ['""']
        # The keys are quoted copies, since keeping the original string would raise its refcount.
        self.positions = {'""': 0}
        self.types: list[int] = []
        self.layouts: list[int] = []
        self.steps = bytearray()
        self.rows = bytearray()
        self.counts = bytearray()
        self.targets = bytearray()
        self.details = bytearray()

    def text(self, text: str) -> int:
        key = quoted(text)
        if key not in self.positions:
            self.positions[key] = len(self.texts)
            self.texts.append(key)
        return self.positions[key]

    def add_type(self, name: str, flags: int) -> int:
        self.types += (self.text(name), flags)
        return len(self.types) // 2 - 1

    def add_layout(self, steps: Iterable[Step]) -> int:
        """Adds the labels of an object's references, in order. The last step covers any more."""
        self.layouts.append(len(self.steps) // 5)
        for kind, label in steps:
            self.steps += pack_step(kind, label if kind == INDEX else self.text(label))
        return len(self.layouts) - 1

    def add_detail(self, address: int, what: int, text: str) -> None:
        self.details += pack_detail(address, what, self.text(text))

    def lines(self) -> Iterator[bytes]:
        facts = "".join(f',"{name}":{value}' for name, value in self.facts.items())
        yield (
            f'{{"format":"pygc-snapshot","version":{FORMAT_VERSION},"packed":true,'
            f'"source":{quoted("CPython " + sys.version.split()[0])},'
            f'"objects":{len(self.counts) // 4},"references":{len(self.targets) // 8}{facts}}}\n'
        ).encode()
        for start in range(0, len(self.texts), TEXTS_PER_LINE):
            yield f'{{"strings":[{",".join(self.texts[start:start + TEXTS_PER_LINE])}]}}\n'.encode()
        sections = {
            "types": packed("I", self.types),
            "layouts": packed("I", self.layouts),
            "steps": self.steps,
            "rows": self.rows,
            "counts": self.counts,
            "targets": self.targets,
            "details": self.details,
        }
        for name, data in sections.items():
            for start in range(0, len(data), BYTES_PER_LINE):
                text = binascii.b2a_base64(data[start:start + BYTES_PER_LINE], newline=False)
                yield b'{"%s":"%s"}\n' % (name.encode(), text)
        yield b'{"end":true}\n'

    def save(self, path: str) -> None:
        """Writes a temporary file and renames it, so that a failure leaves an existing file intact.
        """
        temp = f"{path}.{os.getpid()}.{id(self):x}.tmp"
        try:
            # A snapshot may hold secrets.
            with open(temp, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                if os.path.exists(path):
                    os.chmod(temp, os.stat(path).st_mode)
                self.write(file, path.endswith(".gz"))
            os.replace(temp, path)
        finally:
            if os.path.exists(temp):
                os.remove(temp)

    def write(self, file: BinaryIO, is_gzipped: bool) -> None:
        if not is_gzipped:
            return file.writelines(self.lines())
        if zlib is None:
            raise RuntimeError("this Python has no zlib, so give a name that does not end in .gz")
        compressor = zlib.compressobj(1, zlib.DEFLATED, GZIP_WBITS)
        file.writelines(map(compressor.compress, self.lines()))
        file.write(compressor.flush())


COMMON_ESCAPES = {point: f"\\u{point:04x}" for point in [*range(32), *map(ord, '"\\\x7f\u2026')]}


def packed(code: str, numbers: list[int]) -> Any:
    return struct.Struct(f"<{len(numbers)}{code}").pack(*numbers)


def quoted(text: str) -> str:
    """Returns a JSON string literal. Importing json or a codec would change the heap."""
    if text.isascii() and text.isprintable() and '"' not in text and "\\" not in text:
        return f'"{text}"'
    escaped = text.translate(COMMON_ESCAPES)
    if escaped.isascii():
        return f'"{escaped}"'
    points = [ord(character) for character in text]
    pairs = [(p,) if p < 0x10000 else (0xD7C0 + (p >> 10), 0xDC00 + (p & 0x3FF)) for p in points]
    return '"' + "".join(f"\\u{unit:04x}" for pair in pairs for unit in pair) + '"'
