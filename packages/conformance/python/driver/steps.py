# The scenario steps that are too long for python/generate.ts to write inline.

import sys

from .events import EVENTS, MAX_EVENTS, Run, emit, show, show_all
from .host import MYPY, gc
from .objects import CountedNode, Node, labels, store

if MYPY:
    from typing import Any, Callable, Dict, List  # noqa: F401

CYCLES = []  # type: List[Any]


def pop_all(owner):  # type: (List[Any]) -> None
    while owner and len(EVENTS) <= MAX_EVENTS:
        owner.pop()


def new_cycle(kind):  # type: (Any) -> Any
    node = kind()
    node.s0 = node
    return node


def cycles(count):  # type: (int) -> None
    while count > 0:
        CYCLES.append(new_cycle(Node))
        count -= 1


def append(holder, gap, value):  # type: (Any, int, Any) -> None
    while gap >= 0:
        item = None if gap else value
        if isinstance(holder, list):
            holder.append(item)
        elif isinstance(holder, dict):
            holder[len(holder)] = item
        else:
            Run.attributes += 1
            setattr(holder, "a" + str(Run.attributes), item)
        gap -= 1


def close_ring(holder, count):  # type: (Any, int) -> None
    holder.s0 = holder
    while count > 0:
        link = new_cycle(Node)
        link.s1 = holder.s0
        holder.s0 = link
        count -= 1


def churn(count, kept):  # type: (int, int) -> None
    newest = [None] * kept
    Run.unfreed = peak = 0
    for i in range(count):
        newest[i % kept] = new_cycle(CountedNode)
        Run.unfreed += 1
        if Run.unfreed > peak:
            peak = Run.unfreed
    del newest
    show("churn", peak)


def collect_times(generation, times):  # type: (int, int) -> None
    total = 0
    while times > 0:
        total += gc.collect(generation) or 0
        times -= 1
    show("collect_times", total)


def attempt(name, action):  # type: (str, Callable[[], Any]) -> None
    try:
        show(name, action())
    except Exception as error:
        emit(name + " raises " + type(error).__name__)


def get_count():  # type: () -> Any
    return gc.get_count()


def get_stats():  # type: () -> None
    """Disables the collector meanwhile, because get_stats() allocates and could trigger it."""
    if Run.job["thresholds"] and gc.isenabled():
        gc.disable()
        show_stats()
        gc.enable()
    else:
        show_stats()


def show_stats():  # type: () -> None
    show_all("get_stats", [
        str(now[key] - before[key])
        for now, before in zip(gc.get_stats(), Run.stats)
        for key in ("collections", "collected", "uncollectable")
    ])


def unfreeze():  # type: () -> None
    gc.unfreeze()
    Run.frozen = 0


def lists_itself():  # type: () -> None
    objects = gc.get_objects()
    show("lists_itself", any([item is objects for item in objects]))


def add_callback(label, action):  # type: (str, str) -> None
    def callback(phase, info):  # type: (str, Dict[str, int]) -> None
        # The documentation promises "collected" and "uncollectable" only in the "stop" phase.
        keys = ("generation", "collected", "uncollectable")
        figures = [str(info.get(key, "none")) for key in keys]
        show_all("gc_callback", [label, phase] + figures)
        if action == "throw":
            raise RuntimeError("thrown on purpose")
        if action == "collect":
            show("collect", gc.collect(0))
        if action == "keys":
            show_all("keys", sorted(info))
        if action == "rescue" and phase == "stop":
            for holder in list(gc.garbage):
                store(holder, 0, None)
            holder = None
            pop_all(gc.garbage)

    gc.callbacks.append(callback)


def audit_hook(event, args):  # type: (str, Any) -> None
    if Run.audit and event[:3] == "gc.":
        is_objects = isinstance(args[0], tuple)
        show_all("audit", [event] + (labels(args[0]) if is_objects else [str(args[0]).lower()]))
        if Run.audit == "veto":
            raise RuntimeError("vetoed on purpose")


def audit(action):  # type: (str) -> None
    if not Run.is_audited:
        sys.addaudithook(audit_hook)
    Run.is_audited = True
    Run.audit = action


def printed():  # type: () -> None
    show("printed", Run.has_printed)
    Run.has_printed = False


def refcount_overhead():  # type: () -> int
    """What sys.getrefcount adds to the count of a local variable."""
    local = Node()
    return sys.getrefcount(local) - 1 if hasattr(sys, "getrefcount") else 0


REFCOUNT_OVERHEAD = refcount_overhead()
