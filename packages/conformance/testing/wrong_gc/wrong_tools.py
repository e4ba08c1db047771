# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Helpers that patch the gc module without any side effect that a case could observe."""
import atexit
import gc
import sys
from types import SimpleNamespace

real = SimpleNamespace(**vars(gc))
state = SimpleNamespace(explicit=False, muted=False)


def rewrite(name, change):
    """Passes the function's result through `change`."""
    function = getattr(gc, name)
    setattr(gc, name, lambda *args, **keywords: change(function(*args, **keywords)))


def after(name, effect):
    """Gives the function a side effect."""
    rewrite(name, lambda result: (effect(), result)[1])


def intercept(start=None, stop=None, choose=None):
    """Runs `start` and `stop` right around each collection, inside the program's own callbacks.

    `choose(phase, info, callbacks)` says which of those to call. The real list is filled while
    CPython walks it, so CPython still makes the calls and reports their errors.
    """

    def fill(phase, info):
        chosen = choose(phase, info, gc.callbacks) if choose else gc.callbacks
        if phase == "stop" and stop:
            stop(info)
        real.callbacks.extend(chosen)
        real.callbacks.append(finish)

    def finish(phase, info):
        del real.callbacks[1:]
        if phase == "start" and start:
            start(info)

    gc.callbacks = []
    real.callbacks.append(fill)


def track_explicit_collections():
    """Keeps `state.explicit` true for as long as collect() runs."""

    def collect(generation=2):
        outer, state.explicit = state.explicit, True
        try:
            return real.collect(generation)
        finally:
            state.explicit = outer

    gc.collect = collect


def filter_audit(change):
    """Shows audit hooks `change(event, args)` as a gc event's arguments; None drops the event."""
    add = sys.addaudithook

    def addaudithook(hook):
        def filtered(event, args):
            shown = change(event, args) if event.startswith("gc.") else args
            if shown is not None:
                hook(event, shown)

        add(filtered)

    sys.addaudithook = addaudithook


def unaudited(function):
    """Wraps the function so that its audit events do not reach the program's hooks."""

    def call(*args):
        state.muted = True
        try:
            return function(*args)
        finally:
            state.muted = False

    filter_audit(lambda event, args: None if state.muted else args)
    return call


def spare(wanted, when=lambda info: True):
    """Makes collections treat the wanted objects as roots."""
    get_objects = unaudited(real.get_objects)
    roots = []

    def start(info):
        if when(info):
            for generation in range(info["generation"] + 1):
                roots.extend(filter(wanted, get_objects(generation)))

    intercept(start, lambda info: roots.clear())


def referrers(objs):
    """Returns the referrers of `objs`, without the wrapper's own tuple of arguments."""
    found = real.get_referrers(*objs)
    return [each for each in found if each is not objs]


def rewrite_referrers(change):
    gc.get_referrers = lambda *objs: change(referrers(objs))


def has_finalizer(obj):
    return hasattr(type(obj), "__del__") and type(obj).__flags__ >> 9 & 1  # a heap type


def mask_debug(change):
    """Makes the collector act on `change(flags)` while get_debug() reports what was set."""
    state.flags = 0

    def set_debug(flags):
        real.set_debug(change(flags))
        state.flags = flags

    gc.set_debug = set_debug
    gc.get_debug = lambda: state.flags


def drop_flag(flag, when):
    """Turns a debugging flag off for the collections of which `when(info)` holds."""
    dropped = []

    def start(info):
        if real.get_debug() & flag and when(info):
            dropped.append(flag)
            real.set_debug(real.get_debug() & ~flag)

    intercept(start, lambda info: dropped and real.set_debug(real.get_debug() | dropped.pop()))


def reroute_debug(deliver):
    """Hands `deliver` the lines that a collection would have written to sys.stderr."""
    parts, streams = [], []
    capture = SimpleNamespace(write=parts.append, flush=lambda: None)

    def start(info):
        if real.get_debug():
            streams.append(sys.stderr)
            sys.stderr = capture

    def stop(info):
        if streams:
            sys.stderr = streams.pop()
            deliver("".join(parts).splitlines(keepends=True))
            parts.clear()

    intercept(start, stop)


def warn(text, category=ResourceWarning):
    import warnings

    warnings.warn(text, category)


def warn_of(remains, category=ResourceWarning):
    warn(f"gc: {len(remains)} uncollectable objects at shutdown", category)


def show(remains, stream=None):
    if real.get_debug() & real.DEBUG_UNCOLLECTABLE:
        print(remains, file=stream or sys.stderr)


def at_shutdown(*reports):
    """Replaces what CPython says of a non-empty gc.garbage at exit."""

    def report():
        if real.garbage and not real.get_debug() & real.DEBUG_SAVEALL:
            remains = real.garbage[:]
            real.garbage.clear()
            real.freeze()  # or the last collections would find them again
            for each in reports:
                each(remains)

    atexit.register(report)
