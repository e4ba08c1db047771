# Turns the exported cases into unit tests.

import sys
import unittest

from .host import MYPY, optional_import
from .introduction import capabilities, is_refcounting
from .jobs import run_job
from .scenarios import warm_up
from .shutdown import serve_child
from .state import DEFAULT_THRESHOLDS
from .verdicts import Blocked, check

if MYPY:
    from typing import Any, Callable, Dict, List  # noqa: F401

    CASES = []  # type: List[Dict[str, Any]]
    JOBS = []  # type: List[Dict[str, Any]]
    KNOWN_FAILURES = []  # type: List[str]
    REFCOUNTING = True

if __name__ == "__main__":
    serve_child(JOBS)

CAPABILITIES = capabilities()
INDEXES = dict([(case["id"], index) for index, case in enumerate(CASES)])


def run_case(case_id):  # type: (str) -> None
    case = CASES[INDEXES[case_id]]
    missing = [name for name in case["needs"] if name not in CAPABILITIES]
    if case["assumes_refcounting"] and not (REFCOUNTING and is_refcounting()):
        missing.append("reference counting")
    if missing:
        raise unittest.SkipTest("needs " + ", ".join(missing))
    lines = run_job(JOBS, INDEXES[case_id])
    if lines and lines[0].startswith("skipped "):
        raise unittest.SkipTest(lines[0][len("skipped "):])
    try:
        check(case, lines)
        return
    except AssertionError as error:
        failure = str(error)
    for witness in case["witnesses"]:
        if is_broken(witness):
            raise Blocked("it relies on what " + witness + " shows to be broken\n" + failure)
    raise AssertionError(failure)


def is_broken(case_id):  # type: (str) -> bool
    try:
        run_case(case_id)
    except AssertionError as error:
        return "AttributeError" not in str(error)
    except (Blocked, unittest.SkipTest):
        pass
    return False


def make_test(case):  # type: (Dict[str, Any]) -> Callable[[Any], None]
    def test(self):  # type: (Any) -> None
        if case["id"] not in KNOWN_FAILURES:
            return run_case(case["id"])
        # unittest's own expected failures let an unexpected pass through on Python 2.
        try:
            run_case(case["id"])
        except (AssertionError, Blocked):
            self.skipTest("known failure")
        self.fail("it passes now: take " + case["id"] + " off the known failures")

    test.__doc__ = case["claim"]
    return test


class GcConformance(unittest.TestCase):
    @classmethod
    def setUpClass(cls):  # type: () -> None
        # The program that runs these tests may have set thresholds of its own.
        if "shutdown" in CAPABILITIES and DEFAULT_THRESHOLDS:
            ask = [sys.executable, "-c", "import gc; print('%d %d %d' % tuple(gc.get_threshold()))"]
            answer = optional_import("subprocess").check_output(ask).split()[-3:]
            DEFAULT_THRESHOLDS[:] = [int(word) for word in answer]
        warm_up()


for each_case in CASES:
    if each_case["is_selected"]:
        test_name = "test_" + "".join([c if c.isalnum() else "_" for c in each_case["id"]])
        setattr(GcConformance, str(test_name), make_test(each_case))


def read_known_failures(path):  # type: (str) -> List[str]
    with open(path, "rb") as known:
        data = known.read()
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    return [line.split("#")[0].strip() for line in text.splitlines()]


if __name__ == "__main__":
    if sys.argv[1:2] == ["--known-failures"] and len(sys.argv) > 2:
        KNOWN_FAILURES.extend(read_known_failures(sys.argv[2]))
        del sys.argv[1:3]
    unittest.main()
