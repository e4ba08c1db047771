# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Collectors that miss a kind of root or edge, and so finalize objects that are in use."""
import sys
import types

from wrong_registry import breaks
from wrong_tools import intercept, real, referrers, state, track_explicit_collections, unaudited


def finalize_where(overlooked, when=lambda: True):
    """Finalizes each object for which `overlooked(obj, its tracked holders)` is true."""
    import ctypes

    real.collect()  # the import leaves garbage
    finalize = ctypes.pythonapi.PyObject_CallFinalizer
    finalize.restype = None

    def sweep():
        candidates = tuple(filter(has_python_del, real.get_objects()))
        holders = {id(each): [] for each in candidates}
        for holder in referrers(candidates) if candidates else ():
            for held in real.get_referents(holder):
                holders.get(id(held), []).append(holder)
        for each in candidates:
            if overlooked(each, holders[id(each)]):
                finalize(ctypes.py_object(each))

    quiet_sweep = unaudited(sweep)
    intercept(stop=lambda info: when() and quiet_sweep())


def has_python_del(obj):
    return isinstance(getattr(type(obj), "__del__", None), types.FunctionType)


def finalize_if_held_only_by(wanted):
    finalize_where(lambda obj, holders: holders and all(map(wanted, holders)))


def is_local(obj, frame):
    while frame:
        if frame.f_code.co_flags & 1 and frame.f_globals is not globals():  # a function's frame
            names = frame.f_locals
            found = id(obj) in map(id, names.values())
            if type(names) is dict:
                names.clear()  # before 3.13 this is a copy, which would keep the values alive
            if found:
                return True
        frame = frame.f_back
    return False


def is_local_anywhere(obj):
    for frame in sys._current_frames().values():
        if is_local(obj, frame):
            return True
    return False


def is_only_a_local(obj, holders):
    return not holders and is_local(obj, sys._getframe(1))


@breaks("collect.reachable")
def locals_are_not_roots():
    finalize_where(is_only_a_local)


@breaks("collect.reachable")
def locals_are_not_roots_in_automatic_collections():
    track_explicit_collections()
    finalize_where(is_only_a_local, lambda: not state.explicit)


@breaks("collect.reachable")
def locals_of_other_threads_are_not_roots():
    finalize_where(
        lambda obj, holders: not holders
        and not is_local(obj, sys._getframe(1))
        and is_local_anywhere(obj)
    )


@breaks("collect.reachable")
def operands_are_not_roots():
    finalize_where(lambda obj, holders: not holders and not is_local_anywhere(obj))


@breaks("collect.reachable")
def suspended_generators_are_not_traced():
    finalize_if_held_only_by(lambda holder: isinstance(holder, types.GeneratorType))


@breaks("collect.reachable")
def suspended_coroutines_are_not_traced():
    finalize_if_held_only_by(lambda holder: isinstance(holder, types.CoroutineType))


@breaks("collect.reachable")
def cells_are_not_traced():
    finalize_if_held_only_by(lambda holder: isinstance(holder, types.CellType))


@breaks("collect.reachable")
def finished_frames_are_not_traced():
    finalize_if_held_only_by(lambda holder: isinstance(holder, types.FrameType))


@breaks("collect.reachable")
def bound_methods_are_not_traced():
    finalize_if_held_only_by(lambda holder: isinstance(holder, types.MethodType))


@breaks("collect.reachable")
def sets_are_not_traced():
    finalize_if_held_only_by(lambda holder: type(holder) in (set, frozenset))


@breaks("collect.reachable")
def iterators_are_not_traced():
    def held_by_an_iterator(holder):
        owners = referrers((holder,)) if type(holder) is tuple else []
        return type(iter(())) in map(type, owners)

    finalize_if_held_only_by(held_by_an_iterator)


@breaks("collect.reachable")
def dict_keys_are_not_traced():
    def is_only_a_key(obj, holders):
        if len(holders) != 1 or type(holders[0]) is not dict:
            return False
        return id(obj) in map(id, holders[0])

    finalize_where(is_only_a_key)


@breaks("collect.reachable")
def context_variables_are_not_traced():
    finalize_if_held_only_by(lambda holder: type(holder).__name__.startswith("hamt"))
