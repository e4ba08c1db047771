# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults that show only on another thread, in a forked child, or in some other rare context."""
import _thread
import gc
import os

from wrong_registry import breaks
from wrong_tools import drop_flag, intercept, real, spare, state, track_explicit_collections

MAIN = _thread.get_ident()


def is_other_thread():
    return _thread.get_ident() != MAIN


def replace_on_other_threads(name, replacement):
    function = getattr(gc, name)
    setattr(gc, name, lambda *args, **keywords: (
        replacement() if is_other_thread() else function(*args, **keywords)
    ))


def in_children(action):
    os.register_at_fork(after_in_child=action)


def is_node(obj):
    return type(obj).__name__ in ("Node", "Cycle")


@breaks("enable.starts")
def only_the_main_thread_collects_unasked():
    track_explicit_collections()
    spare(is_node, lambda info: is_other_thread() and not state.explicit)


@breaks("disable.stops")
def only_the_main_thread_can_disable():
    replace_on_other_threads("disable", lambda: None)


@breaks("collect.full")
def only_the_main_thread_can_collect():
    replace_on_other_threads("collect", lambda: 0)


@breaks("callbacks.phases")
def only_the_main_thread_calls_back():
    intercept(choose=lambda phase, info, callbacks: [] if is_other_thread() else callbacks)


@breaks("threshold.get")
def each_thread_has_its_thresholds():
    initial = real.get_threshold()
    replace_on_other_threads("get_threshold", lambda: initial)


@breaks("debug.saveall")
def only_the_main_thread_saves():
    drop_flag(real.DEBUG_SAVEALL, lambda info: is_other_thread())


@breaks("freeze.ignored")
def a_child_thaws():
    in_children(real.unfreeze)


@breaks("enable.starts")
def a_child_is_disabled():
    in_children(real.disable)


@breaks("disable.stops")
def a_child_is_enabled():
    in_children(real.enable)


@breaks("collect.full")
def a_child_freezes_what_it_inherits():
    in_children(real.freeze)


@breaks("callbacks.phases")
def a_child_forgets_the_callbacks():
    in_children(real.callbacks.clear)


@breaks("threshold.get")
def a_child_resets_the_thresholds():
    initial = real.get_threshold()
    in_children(lambda: real.set_threshold(*initial))


@breaks("debug.saveall")
def automatic_full_collections_save_nothing():
    track_explicit_collections()
    drop_flag(real.DEBUG_SAVEALL, lambda info: info["generation"] == 2 and not state.explicit)


@breaks("enable.starts")
def old_garbage_goes_unasked_only_once():
    def start(info):
        if info["generation"] == 2 and not state.explicit:
            real.set_threshold(*real.get_threshold()[:2], 10 ** 9)

    track_explicit_collections()
    intercept(start)


@breaks("get_objects.generation")
def none_means_the_young():
    def get_objects(*args, **keywords):
        return real.get_objects(0) if args == (None,) else real.get_objects(*args, **keywords)

    gc.get_objects = get_objects


@breaks("get_referrers.direct")
def get_referrers_merges_equal_arguments():
    gc.get_referrers = lambda *objs: real.get_referrers(
        *[each for i, each in enumerate(objs) if each not in objs[:i]]
    )


@breaks("collect.full")
def struct_sequences_are_roots():
    spare(lambda obj: type(obj).__name__ == "struct_time")


@breaks("collect.free-lists")
def full_collections_leave_the_free_lists_full():
    def collect(generation=2):
        found = real.collect(generation)
        [(None,) * size for size in (2, 3, 4) for _ in range(2000)]
        return found

    gc.collect = collect
