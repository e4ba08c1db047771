# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in the module's names and in turning the collector on and off."""
import gc

from wrong_registry import breaks
from wrong_tools import (
    after, has_finalizer, real, rewrite, spare, state, track_explicit_collections,
)


@breaks("module.names")
def is_finalized_is_missing():
    del gc.is_finalized


@breaks("module.names")
def get_freeze_count_is_missing():
    del gc.get_freeze_count


@breaks("module.names")
def debug_leak_is_missing():
    del gc.DEBUG_LEAK


@breaks("enable.starts")
def enable_only_sets_the_reported_flag():
    on = [True]
    after("disable", on.clear)
    gc.enable = lambda: on.append(True)
    gc.isenabled = lambda: bool(on)


@breaks("enable.starts")
def disables_nest():
    on, pending = [True], []

    def enable():
        on[:] = [True]
        del pending[-1:]
        if not pending:
            real.enable()

    after("disable", lambda: (on.clear(), pending.append(True)))
    gc.enable = enable
    gc.isenabled = lambda: bool(on)


@breaks("enable.starts")
def automatic_collections_spare_finalizers():
    track_explicit_collections()
    spare(has_finalizer, lambda info: not state.explicit)


@breaks("disable.stops")
def disable_only_sets_the_reported_flag():
    on = [True]
    after("enable", lambda: on.append(True))
    gc.disable = on.clear
    gc.isenabled = lambda: bool(on)


@breaks("disable.stops")
def disable_raises_after_working():
    def refuse():
        raise NotImplementedError("the collector cannot be disabled")

    after("disable", refuse)


@breaks("disable.stops")
def collect_enables():
    after("collect", real.enable)


@breaks("disable.stops")
def set_threshold_enables():
    after("set_threshold", lambda: real.get_threshold()[0] and real.enable())


@breaks("disable.stops")
def unfreeze_enables():
    after("unfreeze", real.enable)


@breaks("disable.stops")
def get_objects_collects_first():
    def get_objects(generation=None):
        if generation is None:
            real.collect()
        return real.get_objects(generation)

    gc.get_objects = get_objects


@breaks("isenabled.reports")
def isenabled_returns_an_int():
    rewrite("isenabled", int)


@breaks("isenabled.reports")
def isenabled_is_always_true():
    gc.isenabled = lambda: True


@breaks("isenabled.reports")
def isenabled_stays_false_once_disabled():
    disabled = set()
    after("disable", lambda: disabled.add(True))
    gc.isenabled = lambda: not disabled


@breaks("isenabled.reports")
def isenabled_counts_disables():
    pending = []
    after("disable", lambda: pending.append(True))
    after("enable", lambda: pending and pending.pop())
    gc.isenabled = lambda: not pending
