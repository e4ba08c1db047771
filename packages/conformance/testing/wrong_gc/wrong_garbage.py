# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in gc.garbage, while the program runs and at shutdown."""
import atexit
import sys
import types

from wrong_registry import breaks
from wrong_tools import (
    at_shutdown, has_finalizer, intercept, real, show, spare, state,
    track_explicit_collections, unaudited, warn_of,
)


def saving():
    return real.get_debug() & real.DEBUG_SAVEALL


def hide_uncollectables(when):
    hidden, length = [], [0]

    def start(info):
        length[0] = len(real.garbage)

    def stop(info):
        if when(info) and not saving():
            hidden.extend(real.garbage[length[0]:])
            del real.garbage[length[0]:]

    intercept(start, stop)


@breaks("garbage.legacy")
def uncollectables_are_not_listed():
    hide_uncollectables(lambda info: True)


@breaks("garbage.legacy")
def young_uncollectables_are_not_listed():
    hide_uncollectables(lambda info: info["generation"] < 2)


@breaks("garbage.legacy")
def automatic_uncollectables_are_not_listed():
    track_explicit_collections()
    hide_uncollectables(lambda info: not state.explicit)


@breaks("garbage.legacy")
def uncollectables_are_listed_only_when_debugging():
    hide_uncollectables(lambda info: not real.get_debug() & real.DEBUG_UNCOLLECTABLE)


@breaks("garbage.del-is-collected")
def cycles_with_del_go_to_garbage():
    # For as long as a collection runs, each finalizer also lists its object.
    get_objects = unaudited(real.get_objects)
    originals = {}

    def listing(finalizer):
        return lambda self: (finalizer(self), saving() or real.garbage.append(self))

    def start(info):
        for kind in set(map(type, get_objects())):
            if isinstance(vars(kind).get("__del__"), types.FunctionType):
                originals[kind] = vars(kind)["__del__"]
                setattr(kind, "__del__", listing(originals[kind]))

    def stop(info):
        while originals:
            kind, finalizer = originals.popitem()
            setattr(kind, "__del__", finalizer)

    intercept(start, stop)


@breaks("garbage.del-is-collected")
def cycles_with_del_are_left_alone():
    spare(has_finalizer)


@breaks("garbage.mutable")
def what_leaves_garbage_is_never_freed():
    kept = {}
    intercept(stop=lambda info: kept.update(zip(map(id, real.garbage), real.garbage)))


@breaks("garbage.mutable")
def what_leaves_garbage_comes_back():
    kept = {}

    def stop(info):
        kept.update(zip(map(id, real.garbage), real.garbage))
        real.garbage[:] = kept.values()

    intercept(stop=stop)


@breaks("garbage.shutdown")
def shutdown_does_not_warn():
    at_shutdown(show)


@breaks("garbage.shutdown")
def shutdown_does_not_print():
    at_shutdown(warn_of)


@breaks("garbage.shutdown")
def shutdown_gives_a_runtime_warning():
    at_shutdown(lambda remains: warn_of(remains, RuntimeWarning), show)


@breaks("garbage.shutdown")
def shutdown_warning_bypasses_the_filters():
    at_shutdown(lambda remains: print("ResourceWarning: garbage remains", file=sys.stderr), show)


@breaks("garbage.shutdown")
def shutdown_warns_only_when_debugging():
    at_shutdown(lambda remains: real.get_debug() and warn_of(remains), show)


@breaks("garbage.shutdown")
def shutdown_prints_in_place_of_warning():
    at_shutdown(lambda remains: real.get_debug() or warn_of(remains), show)


@breaks("garbage.shutdown")
def shutdown_prints_unasked():
    at_shutdown(warn_of, lambda remains: print(remains, file=sys.stderr))


@breaks("garbage.shutdown")
def shutdown_prints_to_stdout():
    at_shutdown(warn_of, lambda remains: show(remains, sys.stdout))


@breaks("garbage.shutdown")
def shutdown_prints_the_first_object_only():
    at_shutdown(warn_of, lambda remains: show(remains[:1]))


@breaks("garbage.shutdown")
def shutdown_warns_of_an_empty_list():
    atexit.register(lambda: real.garbage or warn_of([]))
