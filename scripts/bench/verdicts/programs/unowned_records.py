# truth: leak
# finding: ^unowned .*\b(dict|str)\b
"""A decoder takes a reference to each result and never gives it up, like a missing Py_DECREF."""

from __future__ import annotations

import ctypes

from _pace import ticks


def decode(number: int) -> dict[str, str]:
    record = {"name": f"sensor {number}", "reading": f"{number:06}" * 500}
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(record))
    return record


for tick in ticks():
    for part in range(5):
        decode(5 * tick + part)
