# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in get_stats."""
import types

from wrong_registry import breaks
from wrong_tools import after, intercept, real, rewrite, state, track_explicit_collections


def rewrite_stat(key, change):
    """Replaces the three generations' figures under `key` by `change(figures, stats)`."""

    def rewritten(stats):
        for each, figure in zip(stats, change([each[key] for each in stats], stats)):
            each[key] = figure
        return stats

    rewrite("get_stats", rewritten)


def restart_after(name, key):
    base = [0, 0, 0]

    def restart():
        base[:] = [each[key] for each in real.get_stats()]

    rewrite_stat(key, lambda figures, _: [now - then for now, then in zip(figures, base)])
    after(name, restart)


def tally(key, update):
    """Keeps each generation's figure under `key` by `update(figure, info)`."""
    totals = [each[key] for each in real.get_stats()]

    def stop(info):
        totals[info["generation"]] = update(totals[info["generation"]], info)

    intercept(stop=stop)
    rewrite_stat(key, lambda *_: totals)


@breaks("get_stats.shape")
def get_stats_is_a_tuple():
    rewrite("get_stats", tuple)


@breaks("get_stats.shape")
def get_stats_holds_read_only_views():
    rewrite("get_stats", lambda stats: list(map(types.MappingProxyType, stats)))


@breaks("get_stats.shape")
def get_stats_has_a_permanent_generation():
    rewrite("get_stats", lambda stats: [*stats, dict.fromkeys(stats[0], 0)])


@breaks("get_stats.collections")
def collections_are_counted_oldest_first():
    rewrite_stat("collections", lambda figures, _: figures[::-1])


@breaks("get_stats.collections")
def automatic_collections_are_not_counted():
    track_explicit_collections()
    tally("collections", lambda total, info: total + state.explicit)


@breaks("get_stats.collections")
def fruitless_collections_are_not_counted():
    tally("collections", lambda total, info: total + bool(info["collected"]))


@breaks("get_stats.since-start")
def freeze_resets_collections():
    restart_after("freeze", "collections")


@breaks("get_stats.since-start")
def set_threshold_resets_collections():
    restart_after("set_threshold", "collections")


@breaks("get_stats.since-start")
def reading_resets_collected():
    restart_after("get_stats", "collected")


@breaks("get_stats.collected")
def collected_is_the_last_collection_only():
    tally("collected", lambda total, info: info["collected"])


@breaks("get_stats.collected")
def collected_leaves_out_automatic_collections():
    track_explicit_collections()
    tally("collected", lambda total, info: total + info["collected"] * state.explicit)


@breaks("get_stats.collected")
def collected_includes_uncollectables():
    rewrite_stat("collected", lambda _, stats: [s["collected"] + s["uncollectable"] for s in stats])


@breaks("get_stats.collected")
def collected_is_summed_over_generations():
    rewrite_stat("collected", lambda figures, _: [sum(figures)] * 3)


@breaks("get_stats.uncollectable")
def uncollectable_is_always_zero():
    rewrite_stat("uncollectable", lambda *_: [0, 0, 0])


@breaks("get_stats.uncollectable")
def uncollectable_is_the_last_collection_only():
    tally("uncollectable", lambda total, info: info["uncollectable"])


@breaks("get_stats.uncollectable")
def uncollectable_is_charged_to_the_oldest():
    rewrite_stat("uncollectable", lambda figures, _: [0, 0, sum(figures)])
