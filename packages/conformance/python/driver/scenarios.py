# Runs one scenario in this interpreter.

import sys

from .events import EVENTS, Run, at, stop_recording
from .host import MYPY, describe, gc, try_gc
from .objects import FINALIZED, KEPT
from .objects import new_dict, new_instance, new_list, new_object, new_set, new_tuple
from .state import SavedState
from .steps import CYCLES, attempt, get_count, get_stats

if MYPY:
    from typing import Any, Dict, List  # noqa: F401


def set_up(name, *args):  # type: (str, Any) -> Any
    """Calls a gc function. An error stops the scenario, and is reported with the function's name.
    """
    Run.setting_up = "in gc." + name + ": "
    result = getattr(gc, name)(*args)
    Run.setting_up = ""
    return result


def start():  # type: () -> None
    """Prepares for the scenario's first step, so that the heap looks empty."""
    Run.number += 1
    # The prefix has the ten characters that strip_prefix() expects.
    Run.prefix = u"@" + str(10000000 + Run.number) + ":"
    Run.has_printed = False
    Run.frozen = 0
    job = Run.job
    call = set_up if job["needs_clean_start"] else try_gc
    call("disable")
    if job["thresholds"]:
        set_up("set_threshold", *job["thresholds"])
    call("collect")
    # get_stats() allocates, so it comes before the collection that resets the counts. That
    # collection is added to the baseline in advance.
    if job["reads_stats"]:
        Run.setting_up = "in gc.get_stats: "
        Run.stats = [dict(each) for each in gc.get_stats()]
        Run.stats[2]["collections"] += 1
        Run.setting_up = ""
    freezes = job["freezes_interpreter"] and sys.version_info[0] > 2
    if freezes:
        set_up("freeze")
    call("collect")
    if freezes:
        Run.frozen = try_gc("get_freeze_count") or 0
    if job["thresholds"]:
        # set_up() is inlined here, because its tuple of arguments would count as an allocation.
        Run.setting_up = "in gc.enable: "
        gc.enable()
        Run.setting_up = ""
    Run.step = "0 "


def end():  # type: () -> None
    """Nothing that happens after this is part of the trace."""
    at(0)
    stop_recording()


def run_scenario(job):  # type: (Dict[str, Any]) -> List[str]
    saved = SavedState()
    Run.job = job
    stopped = []
    try:
        job["scenario"]()
    except Exception as error:
        place = "step " + (Run.step.strip() or "0") + ": " + Run.setting_up
        stopped = ["stopped " + place + describe(error)]
        stop_recording()
    Run.setting_up = ""
    lines = ["event " + event for event in EVENTS] + stopped
    try_gc("disable")
    for owner in (KEPT, CYCLES, FINALIZED, EVENTS):
        del owner[:]
    saved.restore(job["freezes"])
    return lines


def warm_up():  # type: () -> None
    """Calls the driver's functions once, because old Pythons allocate a frame on the first call."""
    def scenario():  # type: () -> None
        start()
        new_object("a", "log")
        new_instance("b", None)
        new_list("c")
        new_dict("d")
        new_set("e")
        new_tuple("f", None, None, None)
        attempt("get_count", get_count)
        get_stats()
        end()

    run_scenario({
        "scenario": scenario,
        "thresholds": [100000],
        "needs_clean_start": True,
        "reads_stats": hasattr(gc, "get_stats"),
        "freezes_interpreter": False,
        "freezes": False,
    })
