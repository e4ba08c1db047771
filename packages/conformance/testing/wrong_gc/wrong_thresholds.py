# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in thresholds, counts and the ageing of objects."""
import gc

from wrong_registry import breaks
from wrong_tools import after, real, rewrite, unaudited


def use_thresholds(change):
    """Makes the collector use `change(*thresholds)`, while get_threshold() reports what was set."""
    asked = list(real.get_threshold())

    def set_threshold(first, *rest):
        asked[:len(rest) + 1] = first, *rest
        real.set_threshold(*change(*asked))

    gc.set_threshold = set_threshold
    gc.get_threshold = lambda: (asked[0], asked[1], asked[2])


@breaks("threshold.get")
def get_threshold_is_a_list():
    rewrite("get_threshold", list)


@breaks("threshold.get")
def get_threshold_swaps_the_older_two():
    rewrite("get_threshold", lambda got: (got[0], got[2], got[1]))


@breaks("threshold.get")
def get_threshold_keeps_the_first_threshold2():
    initial = real.get_threshold()[2:]
    rewrite("get_threshold", lambda got: got[:2] + initial)


@breaks("threshold.get")
def get_threshold_reports_zero_as_one():
    rewrite("get_threshold", lambda got: (got[0] or 1, *got[1:]))


@breaks("threshold.get")
def set_threshold_rejects_two_arguments():
    def set_threshold(*thresholds):
        if len(thresholds) == 2:
            raise TypeError("set_threshold() takes one argument or three")
        real.set_threshold(*thresholds)

    gc.set_threshold = set_threshold


@breaks("threshold.get")
def set_threshold_needs_all_three():
    gc.set_threshold = lambda young, middle, old: real.set_threshold(young, middle, old)


@breaks("threshold.get")
def collect_resets_the_thresholds():
    initial = real.get_threshold()
    after("collect", lambda: real.set_threshold(*initial))


@breaks("threshold.zero")
def threshold_zero_means_the_default():
    initial = real.get_threshold()[0]
    use_thresholds(lambda young, middle, old: (young or initial, middle, old))


@breaks("threshold.zero")
def threshold_zero_collects_at_once():
    use_thresholds(lambda young, middle, old: (young or 1, middle, old))


@breaks("threshold.zero")
def threshold_zero_needs_the_others_zero():
    use_thresholds(lambda young, middle, old: (young or (700 if middle or old else 0), middle, old))


@breaks("threshold.trigger")
def threshold0_fires_a_fifth_early():
    use_thresholds(lambda young, middle, old: (young - young // 5, middle, old))


@breaks("threshold.trigger")
def threshold0_fires_when_reached():
    use_thresholds(lambda young, middle, old: (young - (young > 1), middle, old))


@breaks("threshold.trigger")
def threshold0_fires_at_double():
    use_thresholds(lambda young, middle, old: (young * 2, middle, old))


@breaks("threshold.trigger")
def threshold0_has_a_floor():
    use_thresholds(lambda young, middle, old: (young and max(young, 700), middle, old))


@breaks("threshold.trigger")
def threshold0_has_a_ceiling():
    use_thresholds(lambda young, middle, old: (min(young, 2000), middle, old))


@breaks("threshold.middle")
def threshold1_fires_when_reached():
    use_thresholds(lambda young, middle, old: (young, middle - 1, old))


@breaks("threshold.middle")
def threshold1_fires_one_late():
    use_thresholds(lambda young, middle, old: (young, middle + 1, old))


@breaks("threshold.middle")
def threshold1_is_ignored():
    use_thresholds(lambda young, middle, old: (young, 10, old))


@breaks("threshold.middle")
def threshold1_zero_means_never():
    use_thresholds(lambda young, middle, old: (young, middle or 2**30, old))


@breaks("threshold.oldest")
def threshold2_is_always_zero():
    use_thresholds(lambda young, middle, old: (young, middle, 0))


@breaks("threshold.oldest")
def generation_2_is_never_due():
    use_thresholds(lambda young, middle, old: (young, middle, 2**30))


@breaks("generations.three")
def survivors_of_generation_0_skip_to_2():
    get_objects = unaudited(real.get_objects)

    def collect(generation=2):
        if generation:
            return real.collect(generation)
        middle = get_objects(1)
        found = real.collect(0)
        middle += get_objects(1)
        callbacks, flags = real.callbacks[:], real.get_debug()
        real.callbacks.clear()
        real.set_debug(0)
        real.collect(1)
        real.set_debug(flags)
        real.callbacks[:] = callbacks
        return found

    gc.collect = collect


@breaks("generations.three")
def set_threshold_ages_every_object():
    frozen_at_start = real.get_freeze_count()

    def age():
        if real.get_freeze_count() <= frozen_at_start:
            real.freeze()
            real.unfreeze()

    after("set_threshold", age)


@breaks("get_count.counts")
def get_count_is_a_list():
    rewrite("get_count", list)


@breaks("get_count.counts")
def get_count_is_reversed():
    rewrite("get_count", lambda counts: counts[::-1])


@breaks("get_count.counts")
def count0_is_always_zero():
    rewrite("get_count", lambda counts: (0, *counts[1:]))


@breaks("get_count.counts")
def count2_is_always_zero():
    rewrite("get_count", lambda counts: (*counts[:2], 0))


@breaks("get_count.counts")
def count1_is_never_reset():
    rewrite("get_count", lambda got: (got[0], real.get_stats()[0]["collections"], got[2]))


@breaks("get_count.counts")
def counts_are_zero_while_disabled():
    rewrite("get_count", lambda counts: counts if real.isenabled() else (0, 0, 0))
