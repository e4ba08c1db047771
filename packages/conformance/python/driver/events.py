# The trace of the scenario that is running.

from .host import MYPY

if MYPY:
    from typing import Any, Dict, List  # noqa: F401

MAX_EVENTS = 100000
EVENTS = []  # type: List[str]
# The method is bound once, because old Pythons allocate a bound method for every call.
record = EVENTS.append


class Run(object):
    """The state of the running scenario.

    Each scenario gives its labels a new prefix, so objects left by an earlier one emit no events.
    """

    number = 0
    prefix = u"none"
    step = ""
    audit = ""
    is_audited = False
    has_printed = False
    partial_line = ""
    unfreed = 0
    frozen = 0
    attributes = 0
    stats = []  # type: List[Dict[str, int]]
    job = {}  # type: Dict[str, Any]
    setting_up = ""


def at(step):  # type: (int) -> None
    """Starts a step. Events are recorded under its index until the next step starts."""
    Run.step = "%d " % step
    if len(EVENTS) > MAX_EVENTS:
        raise OverflowError("more than " + str(MAX_EVENTS) + " events")


def emit(event):  # type: (str) -> None
    if Run.step and len(EVENTS) <= MAX_EVENTS:
        record(Run.step + event)


def show(word, value):  # type: (str, Any) -> None
    if value is None or value is True or value is False:
        emit(word + " " + str(value).lower())
    elif isinstance(value, tuple):
        show_all(word, [str(item) for item in value])
    else:
        emit(word + " " + ("ok" if isinstance(value, list) else str(value)))


def show_all(word, items):  # type: (str, List[str]) -> None
    emit(" ".join([word] + items))


def stop_recording():  # type: () -> None
    Run.step = Run.audit = Run.partial_line = ""
    Run.prefix = u"none"
