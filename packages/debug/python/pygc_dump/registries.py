# What atexit holds, which it shows to nobody.

from __future__ import annotations

import sys

from .basics import TYPE_CHECKING, loaded

if TYPE_CHECKING:
    from typing import Any

    from .classes import TypeInfo

SlotWrapperType: Any = type(object.__eq__)


class Listener(list):  # type: ignore
    """unregister() compares it with each callback, and it equals none."""

    def __eq__(self, other: object) -> bool:
        self.append(other)
        return False


def compares_itself(info: TypeInfo) -> bool:
    """Whether listening would run the program's __eq__, were one of these a callback."""
    return "__call__" in info.namespace and type(info.namespace["__eq__"]) is not SlotWrapperType


def exit_callbacks() -> list[Any]:
    unregister = loaded("atexit", "unregister")
    listener = Listener()
    if type(unregister) is type(len) and unregister.__self__ is sys.modules["atexit"]:
        unregister(listener)
    return list(listener)
