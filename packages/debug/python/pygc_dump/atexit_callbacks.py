# Lists the callbacks that atexit holds. From 3.10 gc.get_referents no longer reports them.

from __future__ import annotations

import gc
import sys

from .basics import TYPE_CHECKING, loaded_attr, namespace_of

if TYPE_CHECKING:
    from typing import Any, Callable

    from .classes import TypeInfo

SlotWrapperType: Any = type(object.__eq__)


class CallbackProbe(list):  # type: ignore
    """Records each callback that atexit.unregister() compares it with, and equals none of them."""

    def __eq__(self, other: object) -> bool:
        self.append(other)
        return False


def is_callable_with_eq(info: TypeInfo) -> bool:
    """Returns whether probing would run the program's __eq__, if an instance were a callback."""
    return "__call__" in info.namespace and type(info.namespace["__eq__"]) is not SlotWrapperType


def exit_callbacks(can_probe: Callable[[], bool]) -> list[Any]:
    module, unregister = sys.modules.get("atexit"), loaded_attr("atexit", "unregister")
    if type(unregister) is not type(len) or unregister.__self__ is not module:
        return []
    if sys.version_info < (3, 10):
        return [each for each in gc.get_referents(module) if each is not namespace_of(module)]
    probe = CallbackProbe()
    if can_probe():
        unregister(probe)
    return list(probe)
