# truth: leak
# finding: ^interned
# python: 3.12
"""A decoder interns each key, and keys are unique. CPython 3.12 never frees interned strings."""

from __future__ import annotations

import sys

from _pace import ticks


def decode(number: int) -> dict[str, int]:
    return {sys.intern(f"trace-{number:032}-span-{span:016}"): span for span in range(100)}


for tick in ticks():
    decode(tick)
