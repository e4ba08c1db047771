"""Repeats a program's work until it gets input. The output does not depend on how long that is."""

import os
import select
import time
from typing import Callable

# A check that is killed must not leave a busy program behind for good.
DEADLINE = time.monotonic() + 600

# The wrapper writes to stderr too, so the program's own complaints go where they are compared.
os.dup2(1, 2)


def repeat(work: Callable[[], object]) -> None:
    results = {repr(work())}
    print("ready", flush=True)
    while not select.select([0], [], [], 0)[0] and time.monotonic() < DEADLINE:
        results.add(repr(work()))
    print(*sorted(results), sep="\n", flush=True)
