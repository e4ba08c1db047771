# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in what collect() accepts, frees and returns."""
import gc
import types

from wrong_registry import breaks
from wrong_tools import real, rewrite, spare, state, track_explicit_collections


def spare_type(kind):
    spare(lambda obj: issubclass(type(obj), kind))


def collect_instead(swaps):
    gc.collect = lambda generation=2: real.collect(swaps.get(generation, generation))


@breaks("collect.full")
def collect_defaults_to_generation_1():
    gc.collect = lambda generation=1: real.collect(generation)


@breaks("collect.full")
def collect_does_nothing_at_threshold_zero():
    def collect(generation=2):
        return 0 if generation == 2 and not real.get_threshold()[0] else real.collect(generation)

    gc.collect = collect


@breaks("collect.full")
def cycles_through_sets_survive():
    spare_type(set)


@breaks("collect.full")
def cycles_through_classes_survive():
    spare_type(type)


@breaks("collect.full")
def cycles_through_closures_survive():
    spare_type(types.CellType)


@breaks("collect.full")
def cycles_through_functions_survive():
    spare_type(types.FunctionType)


@breaks("collect.full")
def cycles_through_bound_methods_survive():
    spare_type(types.MethodType)


@breaks("collect.full")
def cycles_through_generators_survive():
    spare_type(types.GeneratorType)


@breaks("collect.full")
def cycles_through_coroutines_survive():
    spare_type(types.CoroutineType)


@breaks("collect.full")
def cycles_through_frames_survive():
    spare_type(types.FrameType)


@breaks("collect.full")
def cycles_through_tracebacks_survive():
    spare_type(types.TracebackType)


@breaks("collect.full")
def cycles_through_exceptions_survive():
    spare_type(BaseException)


@breaks("collect.full")
def cycles_through_slots_survive():
    spare(lambda obj: bool(vars(type(obj)).get("__slots__")))


@breaks("collect.result")
def collect_returns_none():
    rewrite("collect", lambda found: None)


@breaks("collect.result")
def collect_returns_a_bool():
    rewrite("collect", bool)


@breaks("collect.result")
def collect_returns_a_float():
    rewrite("collect", float)


@breaks("collect.result")
def collect_returns_a_running_total():
    gc.collect = lambda generation=2: (real.collect(generation), found_so_far())[1]


def found_so_far():
    return sum(each["collected"] + each["uncollectable"] for each in real.get_stats())


@breaks("collect.result")
def collect_counts_one_too_few():
    rewrite("collect", lambda found: max(found - 1, 0))


@breaks("collect.result")
def young_collections_return_zero():
    gc.collect = lambda generation=2: real.collect(generation) * (generation == 2)


@breaks("collect.result")
def collect_leaves_uncollectables_out_of_its_count():
    def collect(generation=2):
        before = len(real.garbage)
        found = real.collect(generation)
        saving = real.get_debug() & real.DEBUG_SAVEALL
        return found if saving else found - (len(real.garbage) - before)

    gc.collect = collect


@breaks("collect.result")
def collect_returns_zero_under_saveall():
    rewrite("collect", lambda found: 0 if real.get_debug() & real.DEBUG_SAVEALL else found)


@breaks("collect.young")
def collect_0_takes_generation_1():
    collect_instead({0: 1})


@breaks("collect.young")
def collect_treats_0_as_no_argument():
    collect_instead({0: 2})


@breaks("collect.young")
def collect_0_frees_nothing():
    track_explicit_collections()
    spare(lambda obj: True, lambda info: state.explicit and info["generation"] == 0)


@breaks("collect.young")
def collect_ignores_its_keyword():
    gc.collect = lambda chosen=2, /, generation=None: real.collect(chosen)


@breaks("collect.middle")
def collect_1_is_full():
    collect_instead({1: 2})


@breaks("collect.middle")
def collect_1_takes_generation_0_only():
    collect_instead({1: 0})


@breaks("collect.oldest")
def collect_2_stops_at_generation_1():
    def collect(generation=None):
        return real.collect({None: 2, 2: 1}.get(generation, generation))

    gc.collect = collect


@breaks("collect.oldest")
def collect_rejects_its_keyword():
    gc.collect = lambda generation=2, /: real.collect(generation)


@breaks("collect.invalid")
def collect_accepts_3():
    collect_instead({3: 2})


@breaks("collect.invalid")
def collect_accepts_minus_1():
    collect_instead({-1: 2})


@breaks("collect.invalid")
def collect_checks_only_next_to_the_range():
    gc.collect = lambda generation=2: real.collect(generation if -1 <= generation <= 3 else 2)


@breaks("collect.invalid")
def collect_raises_index_error():
    def collect(generation=2):
        if generation not in range(3):
            raise IndexError("no such generation")
        return real.collect(generation)

    gc.collect = collect
