# The objects that scenarios make, with their labels and hooks.

from .events import EVENTS, MAX_EVENTS, Run, emit, show
from .host import MYPY, TEXT, gc, testcapi, weakref

if MYPY:
    from typing import Any, Dict, List, Optional  # noqa: F401

KEPT = []  # type: List[Any]
FINALIZED = []  # type: List[str]
keep, note_finalized = KEPT.append, FINALIZED.append


def strip_prefix(text):  # type: (Any) -> Optional[str]
    """Returns the label in the text, or None if the text is no label of the running scenario."""
    # The bounds are constants, because on 3.14 any other slice allocates a container.
    if isinstance(text, TEXT) and text[:10] == Run.prefix:
        return text[10:]
    return None


def label_of(value):  # type: (Any) -> Optional[str]
    kind = type(value)
    if kind is list or kind is tuple:
        return strip_prefix(value[3]) if len(value) >= 4 else None
    if kind is dict:
        return strip_prefix(value.get(3))
    if kind is set:
        return ([strip_prefix(item) for item in value if strip_prefix(item)] or [None])[0]
    return strip_prefix(getattr(value, "label", None)) if is_driver_object(value) else None


def is_driver_object(value):  # type: (Any) -> bool
    return issubclass(type(value), DRIVER_TYPES) or (
        type(value).__name__ == "instance" and isinstance(value, Instance)
    )


def labels(values):  # type: (Any) -> List[str]
    return [label for label in [label_of(value) for value in values] if label is not None]


def finalize(self):  # type: (Any) -> None
    label = strip_prefix(getattr(self, "label", None))
    if label is None or len(EVENTS) > MAX_EVENTS:
        return
    emit("finalize " + label)
    note_finalized(label)
    if self.action == "resurrect":
        keep(self)
    elif self.action == "unlink":
        self.s0 = None
        self.s1 = None
        self.s2 = None
    elif self.action == "collect":
        show("collect", gc.collect(0))
    elif self.action == "allocate":
        ring = new_list(label + "+")
        ring[0] = ring
    elif self.action == "peek":
        for held in (self.s0, self.s1, self.s2):
            if isinstance(held, Ref):
                deref(held)
    elif self.action == "watch":
        keep(new_weakref(label + "~", self, True))
    elif self.action == "throw":
        raise RuntimeError("thrown on purpose")


class Node(object):
    __slots__ = ("label", "action", "s0", "s1", "s2", "__weakref__")


class FinalizedNode(Node):
    __slots__ = ()
    __del__ = finalize


class LegacyNode(Node):
    __slots__ = ()
    __tp_del__ = finalize


class CountedNode(Node):
    __slots__ = ()

    def __del__(self):  # type: () -> None
        Run.unfreed -= 1


class Instance:
    pass


class FinalizedInstance(Instance):
    __del__ = finalize


class LegacyInstance(Instance):
    __tp_del__ = finalize


try:
    class Ref(weakref.ref):  # type: ignore
        """CPython reuses a plain weakref to an object, but never an instance of a subclass."""

        __slots__ = ("label", "action", "target_label", "__dict__")
except Exception:
    weakref = None

    class Ref(object):  # type: ignore
        pass


DRIVER_TYPES = (Node, Instance, Ref)
HAS_LEGACY = hasattr(testcapi, "with_tp_del")
if HAS_LEGACY:
    testcapi.with_tp_del(LegacyNode)
    testcapi.with_tp_del(LegacyInstance)


def fill(made, label, action):  # type: (Any, str, Optional[str]) -> Any
    made.label = Run.prefix + label
    made.action = action
    made.s0 = made.s1 = made.s2 = None
    return made


def new_object(label, action):  # type: (str, Optional[str]) -> Any
    kind = LegacyNode if action == "legacy" else FinalizedNode if action else Node
    return fill(kind(), label, action)


def new_instance(label, action):  # type: (str, Optional[str]) -> Any
    kind = LegacyInstance if action == "legacy" else FinalizedInstance if action else Instance
    return fill(kind(), label, action)


def new_list(label):  # type: (str) -> List[Any]
    return [None, None, None, Run.prefix + label]


def new_dict(label):  # type: (str) -> Dict[int, Any]
    return {0: None, 1: None, 2: None, 3: Run.prefix + label}


def new_set(label):  # type: (str) -> Any
    return {Run.prefix + label}


def new_tuple(label, first, second, third):  # type: (str, Any, Any, Any) -> Any
    return (first, second, third, Run.prefix + label)


def weakref_callback(ref):  # type: (Any) -> None
    label = strip_prefix(getattr(ref, "label", None))
    if label is not None:
        emit("callback " + label)
        if ref.action == "throw":
            raise RuntimeError("thrown on purpose")


def new_weakref(label, target, action):  # type: (str, Any, Any) -> Any
    ref = Ref(target, weakref_callback) if action else Ref(target)
    ref.label = Run.prefix + label
    ref.action = action
    # The label is saved now, because the collector may clear the target's slots before deref().
    ref.target_label = label_of(target)
    return ref


def deref(ref):  # type: (Any) -> None
    emit("deref " + ("none" if ref() is None else ref.target_label))


def store(holder, slot, value):  # type: (Any, int, Any) -> None
    if isinstance(holder, (list, dict)):
        holder[slot] = value
    elif isinstance(holder, set):
        old = [item for item in holder if not isinstance(item, TEXT) and item is not value]
        if value is not None:
            holder.add(value)
        if old:
            holder.remove(old[0])
    else:
        setattr(holder, "s" + str(slot), value)
