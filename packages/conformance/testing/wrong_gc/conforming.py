# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Conforming variants. Each differs from CPython only where the documentation is silent."""
import gc
import sys

from wrong_registry import conforms
from wrong_tools import (
    after, at_shutdown, intercept, mask_debug, real, reroute_debug, rewrite, rewrite_referrers,
    show, track_explicit_collections, warn,
)


def leave_a_cycle():
    cycle = []
    cycle.append(cycle)


@conforms
def unchanged():
    """The control: importing the variants must not itself change a verdict."""


@conforms
def callbacks_go_through_a_dispatcher():
    """A control: the helpers that the wrong variants use must not change a verdict."""
    track_explicit_collections()
    intercept()
    rewrite_referrers(list)


@conforms
def other_shutdown_wording():
    def one_to_a_line(remains):
        for each in remains:
            show(f"left over: {each!r}")

    at_shutdown(lambda remains: warn("some objects could not be freed"), one_to_a_line)


@conforms
def other_debug_wording():
    def reword(line):
        line = line.replace("gc: uncollectable", "stuck").replace("gc: collectable", "freeing")
        return "[heap] " + line.removeprefix("gc: ").replace("generation", "age")

    reroute_debug(lambda lines: sys.stderr.write("".join(map(reword, lines))))


@conforms
def other_flag_values():
    for name in ("STATS", "COLLECTABLE", "UNCOLLECTABLE", "SAVEALL", "LEAK"):
        setattr(gc, f"DEBUG_{name}", getattr(real, f"DEBUG_{name}") << 8)
    mask_debug(lambda flags: flags >> 8)


@conforms
def listings_are_reversed():
    def reverse(found):
        found.reverse()
        return found

    rewrite("get_objects", reverse)
    rewrite("get_referents", reverse)
    rewrite_referrers(reverse)


@conforms
def callbacks_run_last_first():
    intercept(choose=lambda phase, info, callbacks: callbacks[::-1])


@conforms
def extra_keys_in_stats():
    rewrite("get_stats", lambda stats: [dict(each, compactions=0) for each in stats])


@conforms
def extra_keys_in_info():
    intercept(choose=lambda phase, info, callbacks: info.update(compacting=False) or callbacks)


@conforms
def no_figures_at_start():
    def choose(phase, info, callbacks):
        if phase == "start":
            del info["collected"], info["uncollectable"]
        return callbacks

    intercept(choose=choose)


@conforms
def referents_leave_atoms_out():
    atoms = (int, bool, float, complex, str, bytes, type(None))
    rewrite("get_referents", lambda found: [each for each in found if type(each) not in atoms])


@conforms
def referents_are_listed_once():
    rewrite("get_referents", lambda found: list({id(each): each for each in found}.values()))


@conforms
def other_default_thresholds():
    real.set_threshold(1500, 7, 13)


@conforms
def collections_allocate_a_little():
    """Each collection allocates, so count0 is never zero afterwards."""
    notes = []
    intercept(lambda info: notes.clear(), lambda info: notes.extend([set(), set(), set()]))


@conforms
def count0_includes_its_own_tuple():
    rewrite("get_count", lambda counts: (counts[0] + 1, *counts[1:]))


@conforms
def starts_with_garbage_and_history():
    for generation in (2, 1, 0, 0):
        leave_a_cycle()
        real.collect(generation)
    leave_a_cycle()


@conforms
def get_objects_leaves_a_little_garbage():
    after("get_objects", leave_a_cycle)


@conforms
def other_error_wording():
    def collect(generation=2):
        if isinstance(generation, int) and not 0 <= generation <= 2:
            raise ValueError(f"there is no generation {generation}")
        return real.collect(generation)

    gc.collect = collect


@conforms
def extra_names():
    vars(gc).update(collect_step=lambda: real.collect(0), DEBUG_TIMING=1 << 12)
