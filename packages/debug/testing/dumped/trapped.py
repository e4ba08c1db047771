"""Defines every hook that a class can have. Each reports to stderr, which the writer inherits."""

import atexit
import collections
import contextvars
import gc
import importlib.util
import os
import sys
import threading
import types
from typing import Any, Dict, List

from support import snapshot

HOOKS = """getattribute getattr repr str format sizeof eq ne hash bool len iter getitem contains
    reversed index call get dir instancecheck subclasscheck del array_finalize""".split()
is_armed = False


def traps(base: Any) -> Dict[str, Any]:
    def trap_for(name: str) -> Any:
        def trap(self: Any, *arguments: Any) -> Any:
            if is_armed:
                os.write(2, f"{name} of a {base.__name__} ran\n".encode())
            if name == "__getattr__":
                raise AttributeError(arguments[0])
            return getattr(base, name, lambda *_: None)(self, *arguments)
        return trap

    names = [f"__{hook}__" for hook in HOOKS] + ["keys", "values", "items", "view"]
    fields = {name: property(trap_for(name)) for name in ("base", "dtype", "flat", "secret")}
    return {**fields, **{name: trap_for(name) for name in names}}


Meta: Any = type("Meta", (type,), traps(type))


def trapped(base: Any) -> Any:
    return Meta("Trapped", (base,), traps(base))


def keep_in_thread(ready: threading.Event) -> None:
    LOCAL.value = trapped(object)()
    contextvars.ContextVar[Any]("variable").set(trapped(object)())
    ready.set()
    threading.Event().wait()


def assign(target: Any) -> None:
    """Is never called. It makes the dumper try these names, as it does for every STORE_ATTR."""
    target.secret = target.extra = None


KEPT: List[Any] = [trapped(base)([1, 2]) for base in (list, tuple, set, collections.deque)]
KEPT += [trapped(base)({"a": []}) for base in (dict, collections.OrderedDict)]
KEPT += [trapped(base)() for base in (object, Exception, bytearray, int, threading.local)]
KEPT += [{trapped(str)("key"): 1}, trapped(types.ModuleType)("lazy")]
sys.modules["lazy"] = KEPT[-1]
if importlib.util.find_spec("numpy"):
    numpy: Any = importlib.import_module("numpy")
    KEPT += [trapped(numpy.ndarray)((3,), kind) for kind in (float, object)]
for each in KEPT[:7]:
    each.extra = []
atexit.register(trapped(object)())
LOCAL, READY = threading.local(), threading.Event()
threading.Thread(target=keep_in_thread, args=(READY,), daemon=True).start()
READY.wait()
gc.collect()
is_armed = True
snapshot()
gc.freeze()
snapshot("frozen")
os._exit(0)
