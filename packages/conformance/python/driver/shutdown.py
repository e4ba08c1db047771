# A scenario that ends its interpreter runs in a child, whose stderr is then read.

import sys

from .events import EVENTS, Run, silence
from .host import MYPY, gc, optional_import, replace
from .output import say, unescape
from .scenarios import run_scenario

if MYPY:
    from typing import Any, Dict, List  # noqa: F401


def shutdown():  # type: () -> None
    for event in EVENTS:
        say("event " + event)
    for stuck in gc.garbage:
        say("garbage " + "%x" % id(stuck) + " " + repr(stuck))
    stuck = None
    say("shutdown " + Run.step)
    silence()
    replace("stderr", sys.__stderr__)
    sys.exit(0)


def serve_child(jobs):  # type: (List[Dict[str, Any]]) -> None
    if getattr(sys, "argv", [])[1:2] == ["--child"]:
        for line in run_scenario(jobs[int(sys.argv[2])]):
            say(line)
        sys.exit(0)


def run_in_child(index):  # type: (int) -> List[str]
    subprocess = optional_import("subprocess")
    child = subprocess.Popen(
        [sys.executable, "-W", "always", __file__, "--child", str(index)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    # As bytes, since the child need not write in the code page of the locale.
    out, err = [data.decode("utf-8", "replace") for data in child.communicate()]
    lines = [unescape(line[6:]) for line in out.splitlines() if line.startswith("@pygc ")]
    if not lines or not lines[-1].startswith("shutdown "):
        return lines or ["stopped step 0: the child interpreter failed: " + err[-200:]]
    step = "event " + lines.pop()[len("shutdown "):]
    garbage = [line.split(" ", 2)[1:] for line in lines if line.startswith("garbage ")]
    events = [line for line in lines if line.startswith("event ")]
    return events + [step + event for event in read_stderr(err, garbage)]


def read_stderr(text, garbage):  # type: (str, List[List[str]]) -> List[str]
    """The page fixes no wording, so an object counts as printed if its address or repr is there."""
    mark = "ResourceWarning: "
    warnings = [
        line.split(mark, 1)[1] for line in text.splitlines()
        if mark in line and "tracemalloc" not in line
    ]
    is_listed = bool(garbage) and all([at in text or shown in text for at, shown in garbage])
    return (
        ["warned " + str(bool(warnings)).lower()]
        + ["warning " + warning for warning in warnings[:1]]
        + ["listed " + str(is_listed).lower()]
    )
