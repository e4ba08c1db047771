# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in which callbacks run, and in their arguments."""
import atexit
import gc
import types

from wrong_registry import breaks
from wrong_tools import intercept, real, state, track_explicit_collections


def call_only(wanted):
    intercept(choose=lambda phase, info, callbacks: callbacks if wanted(phase, info) else ())


def misinform(key, change):
    def choose(phase, info, callbacks):
        info[key] = change(phase, info)
        return callbacks

    intercept(choose=choose)


def call_as(call):
    def choose(phase, info, callbacks):
        return [lambda phase, info, each=each: call(each, phase, info) for each in callbacks]

    intercept(choose=choose)


@breaks("callbacks.phases")
def only_the_first_callback_runs():
    intercept(choose=lambda phase, info, callbacks: callbacks[:1])


@breaks("callbacks.phases")
def only_the_last_callback_hears_stop():
    intercept(choose=lambda phase, info, listed: listed[-1:] if phase == "stop" else listed)


@breaks("callbacks.phases")
def removed_callbacks_still_run():
    known = []

    def choose(phase, info, callbacks):
        known.extend([each for each in callbacks if each not in known])
        return known

    intercept(choose=choose)


@breaks("callbacks.phases")
def callbacks_miss_automatic_collections():
    track_explicit_collections()
    call_only(lambda phase, info: state.explicit)


@breaks("callbacks.phases")
def callbacks_miss_young_collections():
    call_only(lambda phase, info: info["generation"] > 0)


@breaks("callbacks.phases")
def stop_is_skipped_when_nothing_was_found():
    call_only(lambda phase, info: phase == "start" or info["collected"] or info["uncollectable"])


@breaks("callbacks.phases")
def start_comes_after_the_collection():
    def choose(phase, info, callbacks):
        if phase == "start":
            return ()
        blank = dict(info, collected=0, uncollectable=0)
        return [lambda *_, each=each: each("start", blank) for each in callbacks] + callbacks

    intercept(choose=choose)


@breaks("callbacks.phases")
def stop_is_called_end():
    call_as(lambda callback, phase, info: callback(phase.replace("stop", "end"), info))


@breaks("callbacks.phases")
def callbacks_are_called_with_keywords():
    call_as(lambda callback, phase, info: callback(phase=phase, info=info))


@breaks("callbacks.phases")
def info_is_not_a_dict():
    call_as(lambda callback, phase, info: callback(phase, types.MappingProxyType(info)))


@breaks("callbacks.generation")
def generation_is_zero_at_start():
    misinform("generation", lambda phase, info: info["generation"] * (phase == "stop"))


@breaks("callbacks.generation")
def generation_at_stop_is_where_survivors_went():
    misinform("generation", lambda phase, info: min(info["generation"] + (phase == "stop"), 2))


@breaks("callbacks.generation")
def generation_is_zero_in_automatic_collections():
    track_explicit_collections()
    misinform("generation", lambda phase, info: info["generation"] * state.explicit)


@breaks("callbacks.figures")
def info_collected_includes_uncollectables():
    misinform("collected", lambda phase, info: info["collected"] + info["uncollectable"])


@breaks("callbacks.figures")
def info_collected_is_a_running_total():
    misinform("collected", lambda phase, info: real.get_stats()[info["generation"]]["collected"])


@breaks("callbacks.figures")
def info_collected_is_zero_in_automatic_collections():
    track_explicit_collections()
    misinform("collected", lambda phase, info: info["collected"] * state.explicit)


@breaks("callbacks.figures")
def info_uncollectable_is_the_length_of_garbage():
    misinform("uncollectable", lambda phase, info: len(real.garbage))


@breaks("callbacks.figures")
def info_uncollectable_is_always_zero():
    misinform("uncollectable", lambda phase, info: 0)


@breaks("callbacks.rescue")
def garbage_is_filled_after_the_callbacks():
    def publish(phase, info):
        gc.garbage.extend(real.garbage)
        real.garbage.clear()

    gc.garbage = []
    intercept(choose=lambda phase, info, callbacks: [*callbacks, publish])
    atexit.register(lambda: real.garbage.extend(gc.garbage))
