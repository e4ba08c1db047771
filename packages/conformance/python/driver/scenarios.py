# Runs one scenario in this interpreter.

import sys

from .events import EVENTS, Run, at, silence
from .host import MYPY, describe, gc, quietly
from .objects import FINALIZED, KEPT
from .objects import new_dict, new_instance, new_list, new_object, new_set, new_tuple
from .state import Loan
from .steps import CYCLES, attempt, get_count, get_stats

if MYPY:
    from typing import Any, Dict, List  # noqa: F401


def set_up(name, *args):  # type: (str, Any) -> Any
    """An error here stops the scenario, and is put down to the function that raised it."""
    Run.setting_up = "in gc." + name + ": "
    result = getattr(gc, name)(*args)
    Run.setting_up = ""
    return result


def start():  # type: () -> None
    """Does what the scenario needs before its first step, so that the heap looks empty."""
    Run.number += 1
    Run.mark = u"@" + str(Run.number) + ":"
    Run.has_printed = False
    Run.frozen = 0
    job = Run.job
    call = set_up if job["is_delicate"] else quietly
    call("disable")
    if job["thresholds"]:
        set_up("set_threshold", *job["thresholds"])
    call("collect")
    # Reading the figures allocates, so it comes before the collection that zeroes the counts.
    if job["reads_stats"]:
        Run.setting_up = "in gc.get_stats: "
        Run.stats = [dict(each) for each in gc.get_stats()]
        Run.stats[2]["collections"] += 1
        Run.setting_up = ""
    freezes = job["hides_others"] and sys.version_info[0] > 2
    if freezes:
        set_up("freeze")
    call("collect")
    if freezes:
        Run.frozen = quietly("get_freeze_count") or 0
    if job["thresholds"]:
        # In place of set_up(), whose arguments would be counted.
        Run.setting_up = "in gc.enable: "
        gc.enable()
        Run.setting_up = ""
    Run.step = "0 "


def end():  # type: () -> None
    """Nothing that happens after this is part of the trace."""
    at(0)
    silence()


def run_scenario(job):  # type: (Dict[str, Any]) -> List[str]
    loan = Loan()
    Run.job = job
    stopped = []
    try:
        job["scenario"]()
    except Exception as error:
        place = "step " + (Run.step.strip() or "0") + ": " + Run.setting_up
        stopped = ["stopped " + place + describe(error)]
        silence()
    Run.setting_up = ""
    lines = ["event " + event for event in EVENTS] + stopped
    quietly("disable")
    for owner in (KEPT, CYCLES, FINALIZED, EVENTS):
        del owner[:]
    loan.end(job["freezes"])
    return lines


def warm_up():  # type: () -> None
    """On old Pythons the first call of a function allocates its frame, so make those calls now."""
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
        "is_delicate": True,
        "reads_stats": hasattr(gc, "get_stats"),
        "hides_others": False,
        "freezes": False,
    })
