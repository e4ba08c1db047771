# A scenario with a shutdown step runs in a child interpreter, and the parent reads its stderr.

import sys

from .events import EVENTS, Run, stop_recording
from .host import MYPY, gc, optional_import, send, set_sys_attribute, unescape
from .scenarios import run_scenario

if MYPY:
    from typing import Any, Dict, List  # noqa: F401


def shutdown():  # type: () -> None
    for event in EVENTS:
        send("event " + event)
    for item in gc.garbage:
        send("garbage " + "%x" % id(item) + " " + repr(item))
    item = None
    send("shutdown " + Run.step)
    stop_recording()
    set_sys_attribute("stderr", sys.__stderr__)
    sys.exit(0)


def serve_child(jobs):  # type: (List[Dict[str, Any]]) -> None
    if getattr(sys, "argv", [])[1:2] == ["--child"]:
        for line in run_scenario(jobs[int(sys.argv[2])]):
            send(line)
        sys.exit(0)


def run_in_child(index):  # type: (int) -> List[str]
    subprocess = optional_import("subprocess")
    child = subprocess.Popen(
        [sys.executable, "-W", "always", __file__, "--child", str(index)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    # The output is read as bytes, because the child may not use the locale's encoding.
    out, err = [data.decode("utf-8", "replace") for data in child.communicate()]
    lines = [unescape(line[6:]) for line in out.splitlines() if line.startswith("@pygc ")]
    if not lines or not lines[-1].startswith("shutdown "):
        return lines or ["stopped step 0: the child interpreter failed: " + err[-200:]]
    step = "event " + lines.pop()[len("shutdown "):]
    garbage = [line.split(" ", 2)[1:] for line in lines if line.startswith("garbage ")]
    events = [line for line in lines if line.startswith("event ")]
    return events + [step + event for event in read_stderr(err, garbage)]


def read_stderr(text, garbage):  # type: (str, List[List[str]]) -> List[str]
    """The wording is unspecified, so an object counts as listed if its address or repr appears."""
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
