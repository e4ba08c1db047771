# What atexit holds, which from 3.10 it shows to nobody.

from __future__ import annotations

import gc
import sys

from .basics import TYPE_CHECKING, loaded, namespace_of

if TYPE_CHECKING:
    from typing import Any, Callable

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


def exit_callbacks(may_listen: Callable[[], bool]) -> list[Any]:
    module, unregister = sys.modules.get("atexit"), loaded("atexit", "unregister")
    if type(unregister) is not type(len) or unregister.__self__ is not module:
        return []
    if sys.version_info < (3, 10):
        return [each for each in gc.get_referents(module) if each is not namespace_of(module)]
    listener = Listener()
    if may_listen():
        unregister(listener)
    return list(listener)
