# truth: leak
# finding: ^held .*(document|previous)
"""Each revision of a document points to the one before it, so the chain never ends."""

from __future__ import annotations

from _pace import ticks


class Revision:
    def __init__(self, text: str, previous: Revision | None) -> None:
        self.text = text
        self.previous = previous


class Document:
    def __init__(self) -> None:
        self.latest = Revision("", None)

    def edit(self, text: str) -> None:
        self.latest = Revision(text, self.latest)


document = Document()
for tick in ticks():
    for edit in range(4):
        document.edit(f"{tick}.{edit} " * 100)
