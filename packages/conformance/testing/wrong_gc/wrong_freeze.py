# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in the permanent generation."""
import gc

from wrong_registry import breaks
from wrong_tools import after, intercept, real, rewrite, state, track_explicit_collections


@breaks("freeze.ignored")
def freeze_collects_first():
    gc.freeze = lambda: (real.collect(), real.freeze())[1]


@breaks("freeze.ignored")
def second_freeze_does_nothing():
    frozen = []
    gc.freeze = lambda: None if frozen else (frozen.append(True), real.freeze())[1]
    after("unfreeze", frozen.clear)


@breaks("freeze.ignored")
def freeze_lasts_one_collection():
    after("collect", real.unfreeze)


@breaks("freeze.ignored")
def full_collections_thaw():
    intercept(start=lambda info: info["generation"] == 2 and real.unfreeze())


@breaks("freeze.ignored")
def automatic_collections_thaw():
    track_explicit_collections()
    intercept(start=lambda info: state.explicit or real.unfreeze())


@breaks("freeze.ignored")
def enable_thaws():
    after("enable", real.unfreeze)


@breaks("freeze.count")
def freeze_count_is_a_flag():
    rewrite("get_freeze_count", lambda count: min(count, 1))


@breaks("freeze.count")
def freeze_count_is_fixed_when_freezing():
    count = [real.get_freeze_count()]
    for name in ("freeze", "unfreeze"):
        after(name, lambda: count.append(real.get_freeze_count()))
    gc.get_freeze_count = lambda: count[-1]


@breaks("freeze.count")
def freeze_count_outlives_unfreeze():
    last = [0]
    after("freeze", lambda: last.append(real.get_freeze_count()))
    rewrite("get_freeze_count", lambda count: count or last[-1])


@breaks("freeze.count")
def freeze_count_is_the_latest_batch():
    earlier = [0]
    gc.freeze = lambda: (earlier.append(real.get_freeze_count()), real.freeze())[1]
    rewrite("get_freeze_count", lambda count: max(count - earlier[-1], 0))


@breaks("freeze.unfreeze")
def unfreeze_does_nothing():
    gc.unfreeze = lambda: None


@breaks("freeze.unfreeze")
def freezes_nest():
    pending = []

    def unfreeze():
        del pending[-1:]
        if not pending:
            real.unfreeze()

    after("freeze", lambda: pending.append(True))
    gc.unfreeze = unfreeze


@breaks("freeze.unfreeze")
def unfreeze_collects():
    after("unfreeze", real.collect)


@breaks("freeze.unfreeze")
def unfreeze_ages_young_objects_too():
    gc.unfreeze = lambda: (real.freeze(), real.unfreeze())[1]
