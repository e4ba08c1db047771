"""A toy mark-and-sweep collector that speaks the JSON lines protocol.

pygc-conformance run --jsonl -- python3 jsonl_target.py
"""

import json
import sys
from typing import Any, Dict, List, Optional, Set


class Unsupported(Exception):
    """The scenario is skipped."""


class Cell:
    def __init__(self, label: str, target: Optional["Cell"] = None) -> None:
        self.label = label
        self.slots: List[Optional[Cell]] = [None, None, None]
        self.target = target


class Heap:
    def __init__(self) -> None:
        self.cells: List[Cell] = []
        self.variables: Dict[str, Cell] = {}

    def add(self, cell: Cell) -> None:
        self.cells.append(cell)
        self.variables[cell.label] = cell

    def collect(self) -> int:
        marked: Set[Cell] = set()
        pending = list(self.variables.values())
        while pending:
            cell = pending.pop()
            if cell not in marked:
                marked.add(cell)
                pending.extend(held for held in cell.slots if held)
        before = len(self.cells)
        self.cells = [cell for cell in self.cells if cell in marked]
        return before - len(self.cells)

    def run(self, op: str, *args: Any) -> Optional[str]:
        """Does one step, and returns its event if it has one."""
        if op in ("list", "dict") or (op == "object" and args[1] is None):
            self.add(Cell(args[0]))
        elif op == "weakref" and not args[2]:
            self.add(Cell(args[0], self.variables[args[1]]))
        elif op == "store":
            self.variables[args[0]].slots[args[1]] = self.variables.get(args[2])
        elif op == "del":
            del self.variables[args[0]]
        elif op == "collect" and args[0] in (None, 2):
            return f"collect {self.collect()}"
        elif op == "deref":
            target = self.variables[args[0]].target
            return f"deref {target.label if target and target in self.cells else 'none'}"
        else:
            raise Unsupported(f"the toy has no step {op}")
        return None


def answer(request: Dict[str, Any]) -> Dict[str, Any]:
    if request["type"] == "hello":
        return {"name": "toy", "version": "1", "profile": "3.12", "capabilities": ["weakref"]}
    if "thresholds" in request:
        return {"id": request["id"], "skipped": "the toy has no automatic collection"}
    heap = Heap()
    try:
        events = [(index, heap.run(*step)) for index, step in enumerate(request["steps"])]
    except Unsupported as reason:
        return {"id": request["id"], "skipped": str(reason)}
    return {"id": request["id"], "trace": [f"{i} {event}" for i, event in events if event]}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
