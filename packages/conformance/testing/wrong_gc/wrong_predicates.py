# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in is_tracked and is_finalized."""
import gc

from wrong_registry import breaks
from wrong_tools import real, rewrite


def track(wanted):
    gc.is_tracked = lambda obj: real.is_tracked(obj) or wanted(obj)


def untrack(wanted):
    gc.is_tracked = lambda obj: real.is_tracked(obj) and not wanted(obj)


@breaks("is_tracked.atoms")
def strings_are_tracked():
    track(lambda obj: type(obj) is str)


@breaks("is_tracked.atoms")
def bytes_are_tracked():
    track(lambda obj: type(obj) is bytes)


@breaks("is_tracked.atoms")
def floats_are_tracked():
    track(lambda obj: type(obj) is float)


@breaks("is_tracked.atoms")
def big_integers_are_tracked():
    track(lambda obj: type(obj) is int and obj.bit_length() > 63)


@breaks("is_tracked.atoms")
def is_tracked_says_none_for_false():
    rewrite("is_tracked", lambda tracked: tracked or None)


@breaks("is_tracked.containers")
def is_tracked_says_one_for_true():
    rewrite("is_tracked", lambda tracked: tracked and 1)


@breaks("is_tracked.containers")
def empty_lists_are_untracked():
    untrack(lambda obj: type(obj) is list and not obj)


@breaks("is_tracked.containers")
def sets_are_untracked():
    untrack(lambda obj: type(obj) is set)


@breaks("is_tracked.containers")
def instances_are_untracked():
    untrack(lambda obj: type(obj).__flags__ >> 9 & 1)  # a heap type


@breaks("is_tracked.containers")
def dicts_are_tracked_by_values_alone():
    untrack(lambda obj: type(obj) is dict and not any(map(real.is_tracked, obj.values())))


@breaks("is_tracked.atomic-dict")
def empty_dicts_are_tracked():
    track(lambda obj: type(obj) is dict and not obj)


@breaks("is_tracked.atomic-dict")
def filled_dicts_are_tracked():
    track(lambda obj: type(obj) is dict and bool(obj))


@breaks("is_finalized.reports")
def is_finalized_returns_an_int():
    rewrite("is_finalized", int)


@breaks("is_finalized.reports")
def is_finalized_is_always_false():
    gc.is_finalized = lambda obj: False


@breaks("is_finalized.reports")
def is_finalized_means_has_a_finalizer():
    gc.is_finalized = lambda obj: hasattr(type(obj), "__del__")


@breaks("is_finalized.reports")
def is_finalized_is_true_without_a_finalizer():
    gc.is_finalized = lambda obj: real.is_finalized(obj) or not hasattr(type(obj), "__del__")


@breaks("is_finalized.reports")
def is_finalized_rejects_atoms():
    def is_finalized(obj):
        if type(obj) in (int, float, str, bytes, type(None)):
            raise TypeError("the collector does not manage this object")
        return real.is_finalized(obj)

    gc.is_finalized = is_finalized
