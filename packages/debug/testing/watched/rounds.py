"""Repeats a program's work until stdin has input. The output is the same however long that takes.
"""

import os
import select
import time
from typing import Callable

# A check that is killed must not leave a busy program behind for good.
DEADLINE = time.monotonic() + 600

# pygc-debug writes to stderr too, so the program's errors go to stdout, which the check compares.
os.dup2(1, 2)


def repeat(work: Callable[[], object]) -> None:
    results = {repr(work())}
    print("ready", flush=True)
    while not select.select([0], [], [], 0)[0] and time.monotonic() < DEADLINE:
        results.add(repr(work()))
    print(*sorted(results), sep="\n", flush=True)
