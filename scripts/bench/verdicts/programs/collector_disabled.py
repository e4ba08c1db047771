# truth: leak
# finding: ^dead
"""The collector is turned off for speed, and each request's tree has parent links."""

from __future__ import annotations

import gc

from _pace import ticks


class Node:
    def __init__(self, parent: Node | None) -> None:
        self.parent = parent
        self.children: list[Node] = []
        if parent:
            parent.children.append(self)


def handle() -> int:
    root = Node(None)
    for _ in range(30):
        Node(root)
    return len(root.children)


gc.disable()
for tick in ticks():
    handle()
