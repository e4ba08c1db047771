"""Repeats a program's work until its input ends. The output does not depend on how long that is."""

import os
import select
from typing import Callable

# The wrapper writes to stderr too, so the program's own complaints go where they are compared.
os.dup2(1, 2)
# On Linux this holds for this thread and those that it starts. Snapshots have a low priority, and
# beside busy threads of a higher one a hundred would take minutes.
os.nice(10)


def repeat(work: Callable[[], object]) -> None:
    results = {repr(work())}
    print("ready", flush=True)
    while not select.select([0], [], [], 0)[0]:
        results.add(repr(work()))
    print(*sorted(results), sep="\n", flush=True)
