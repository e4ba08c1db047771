# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in the debugging flags and in what they print."""
import gc
import sys

from wrong_registry import breaks
from wrong_tools import (
    after, drop_flag, intercept, mask_debug, real, reroute_debug, rewrite, state,
    track_explicit_collections,
)


def print_only(wanted):
    reroute_debug(lambda lines: sys.stderr.write("".join(filter(wanted, lines))))


def send(wanted, stream):
    """Writes the wanted lines to another stream."""

    def deliver(lines):
        for line in lines:
            (stream() if wanted(line) else sys.stderr).write(line)

    reroute_debug(deliver)


def is_collectable(line):
    return line.startswith("gc: collectable")


def is_uncollectable(line):
    return line.startswith("gc: uncollectable")


def is_statistic(line):
    return not is_collectable(line) and not is_uncollectable(line)


def drop_when_automatic(flag):
    track_explicit_collections()
    drop_flag(flag, lambda info: not state.explicit)


@breaks("debug.flags")
def set_debug_accumulates_until_zero():
    gc.set_debug = lambda flags: real.set_debug(flags | real.get_debug() if flags else 0)


@breaks("debug.flags")
def set_debug_ignores_zero():
    gc.set_debug = lambda flags: real.set_debug(flags or real.get_debug())


@breaks("debug.flags")
def get_debug_omits_stats():
    rewrite("get_debug", lambda flags: flags & ~real.DEBUG_STATS)


@breaks("debug.flags")
def collect_clears_the_flags():
    after("collect", lambda: real.set_debug(0))


@breaks("debug.flags")
def two_flags_share_a_bit():
    vars(gc)["DEBUG_STATS"] = real.DEBUG_STATS | real.DEBUG_UNCOLLECTABLE


@breaks("debug.stats")
def stats_print_nothing():
    mask_debug(lambda flags: flags & ~real.DEBUG_STATS)


@breaks("debug.stderr")
def stats_go_to_stdout():
    send(is_statistic, lambda: sys.stdout)


@breaks("debug.stats")
def stats_ignore_a_replaced_stderr():
    send(is_statistic, lambda: sys.__stderr__)


@breaks("debug.stats")
def stats_miss_automatic_collections():
    drop_when_automatic(real.DEBUG_STATS)


@breaks("debug.stats")
def stats_miss_young_collections():
    drop_flag(real.DEBUG_STATS, lambda info: info["generation"] < 2)


@breaks("debug.stats")
def stats_need_to_be_the_only_flag():
    mask_debug(lambda flags: flags if flags == real.DEBUG_STATS else flags & ~real.DEBUG_STATS)


@breaks("debug.collectable")
def collectables_print_nothing():
    print_only(lambda line: not is_collectable(line))


@breaks("debug.stderr")
def collectables_go_to_stdout():
    send(is_collectable, lambda: sys.stdout)


@breaks("debug.collectable")
def collectables_miss_automatic_collections():
    drop_when_automatic(real.DEBUG_COLLECTABLE)


@breaks("debug.collectable")
def collectables_print_only_when_saved():
    print_only(lambda line: real.get_debug() & real.DEBUG_SAVEALL or not is_collectable(line))


@breaks("debug.uncollectable")
def uncollectables_print_nothing():
    print_only(lambda line: not is_uncollectable(line))


@breaks("debug.uncollectable")
def uncollectables_go_to_stdout():
    send(is_uncollectable, lambda: sys.stdout)


@breaks("debug.uncollectable")
def uncollectables_miss_young_collections():
    drop_flag(real.DEBUG_UNCOLLECTABLE, lambda info: info["generation"] < 2)


@breaks("debug.saveall")
def saveall_misses_automatic_collections():
    drop_when_automatic(real.DEBUG_SAVEALL)


@breaks("debug.saveall")
def saveall_misses_young_collections():
    drop_flag(real.DEBUG_SAVEALL, lambda info: info["generation"] == 0)


@breaks("debug.saveall")
def saveall_needs_another_flag():
    mask_debug(lambda flags: 0 if flags == real.DEBUG_SAVEALL else flags)


@breaks("debug.saveall")
def saveall_omits_dicts():
    def stop(info):
        if real.get_debug() & real.DEBUG_SAVEALL:
            real.garbage[:] = [each for each in real.garbage if type(each) is not dict]

    intercept(stop=stop)


@breaks("debug.saveall")
def saveall_replaces_what_was_saved():
    intercept(start=lambda info: real.get_debug() & real.DEBUG_SAVEALL and real.garbage.clear())


@breaks("debug.leak")
def leak_omits_saveall():
    vars(gc)["DEBUG_LEAK"] = real.DEBUG_LEAK & ~real.DEBUG_SAVEALL


@breaks("debug.leak")
def leak_omits_uncollectable():
    vars(gc)["DEBUG_LEAK"] = real.DEBUG_LEAK & ~real.DEBUG_UNCOLLECTABLE


@breaks("debug.leak")
def leak_includes_stats():
    vars(gc)["DEBUG_LEAK"] = real.DEBUG_LEAK | real.DEBUG_STATS


@breaks("debug.leak")
def leak_saves_in_silence():
    mask_debug(lambda flags: real.DEBUG_SAVEALL if flags == real.DEBUG_LEAK else flags)
