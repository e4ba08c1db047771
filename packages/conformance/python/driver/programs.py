# Runs a case that is written in Python, in this interpreter.

import sys

from .host import MYPY, MissingGcModule, TEXT, describe, gc, try_gc
from .state import SavedState

if MYPY:
    from typing import Any, Dict, List  # noqa: F401

FILE_NAME = "<case>"
SKIP = "skipped: "
SHOWN_TYPES = (bool, int, float, str, TEXT, type(None), type, list, tuple, dict, set)


def run_program(job):  # type: (Dict[str, Any]) -> List[str]
    saved = SavedState()
    try_gc("collect")
    lines = outcome_of(job["source"])
    saved.restore(job["freezes"])
    return lines


def outcome_of(source):  # type: (str) -> List[str]
    if isinstance(gc, MissingGcModule):
        return ["stopped line 1: MissingGcModule"]
    try:
        code = compile(source, FILE_NAME, "exec")
    except Exception as error:
        return ["skipped needs syntax that this Python cannot compile (" + describe(error) + ")"]
    if not __debug__:
        return ["skipped needs assert statements, which -O removes"]
    try:
        eval(code, {"__name__": "case"})
    except ImportError as error:
        return ["skipped " + str(error)]
    except SystemExit as error:
        is_skip = str(error).startswith(SKIP)
        return ["skipped " + str(error)[len(SKIP):] if is_skip else "stopped " + describe(error)]
    except Exception as error:
        return ["stopped " + explain(error, source)]
    return []


def explain(error, source):  # type: (Exception, str) -> str
    """Describes an error by the case's last line reached and the variables in that line."""
    last = None  # type: Any
    traceback = sys.exc_info()[2] if hasattr(sys, "exc_info") else None
    while hasattr(traceback, "tb_frame") and traceback:
        if traceback.tb_frame.f_code.co_filename == FILE_NAME:
            last = traceback
        traceback = traceback.tb_next
    if last is None:
        return describe(error)
    place = "line " + str(last.tb_lineno) + ": "
    if not isinstance(error, AssertionError):
        return place + describe(error)
    values = variables_in(source.split("\n")[last.tb_lineno - 1], last.tb_frame)
    return place + "AssertionError: " + (", ".join(values) or str(error))


def variables_in(line, frame):  # type: (str, Any) -> List[str]
    scope = dict(frame.f_globals)
    scope.update(frame.f_locals)
    words = "".join([c if c.isalnum() or c in "_." else " " for c in line]).split()
    names = sorted(set([word.split(".")[0] for word in words]))
    return [
        name + " = " + abbreviate(scope[name])
        for name in names if name in scope and type(scope[name]) in SHOWN_TYPES
    ]


def abbreviate(value):  # type: (Any) -> str
    if isinstance(value, (list, tuple, dict, set)) and len(value) > 12:
        return "<" + type(value).__name__ + " of " + str(len(value)) + ">"
    try:
        text = repr(value)
    except Exception:
        return "<" + type(value).__name__ + ">"
    return text if len(text) <= 120 else text[:117] + "..."
