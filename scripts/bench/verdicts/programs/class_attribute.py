# truth: leak
# finding: ^held .*warnings_seen
"""A list meant for each parser is a class attribute. It leaks only about 20 kB a second."""

from __future__ import annotations

from _pace import ticks


class Parser:
    warnings_seen: list[str] = []

    def parse(self, line: str) -> list[str]:
        fields = line.split(",")
        if len(fields) != 3:
            self.warnings_seen.append(f"expected 3 fields in {line!r}")
        return fields


for tick in ticks():
    Parser().parse(f"{tick}," + "value " * 50)
