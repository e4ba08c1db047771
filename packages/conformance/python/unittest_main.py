"""Turns the exported cases into unit tests. It follows the driver and the cases in one file."""

import unittest

MYPY = False
if MYPY:
    from typing import Any, Callable, Dict, List  # noqa: F401

    from driver import DEFAULT_THRESHOLDS, capabilities, quietly
    from driver import run, run_here, serve_child, warm_up

    CASES = []  # type: List[Dict[str, Any]]
    SCENARIOS = []  # type: List[Any]

CAPABILITIES = capabilities()


def word_matches(pattern, word):  # type: (str, str) -> bool
    if pattern == "*" or pattern == word:
        return True
    bounds = pattern.split("..")
    if len(bounds) != 2 or not "".join(bounds).isdigit() or not word.isdigit():
        return False
    return int(bounds[0] or 0) <= int(word) <= int(bounds[1] or word)


def event_matches(pattern, event):  # type: (str, str) -> bool
    patterns, words = pattern.split(" "), event.split(" ")
    return len(patterns) == len(words) and all(map(word_matches, patterns, words))


def make_test(index, case):  # type: (int, Dict[str, Any]) -> Callable[[Any], None]
    def test(self):  # type: (Any) -> None
        missing = [name for name in case["needs"] if name not in CAPABILITIES]
        if missing:
            self.skipTest("needs " + ", ".join(missing))
        lines = run(SCENARIOS, index)
        self.assertEqual([line for line in lines if line.startswith("stopped ")], [])
        expected = case["expect"]
        kinds = [pattern.split(" ")[:2] for pattern in expected]
        events = [line[len("event "):] for line in lines]
        actual = [e for e in events if case["match"] == "exact" or e.split(" ")[:2] in kinds]
        if len(actual) != len(expected) or not all(map(event_matches, expected, actual)):
            self.fail("%s\nexpected %r\nactual   %r" % (case["link"], expected, actual))

    test.__doc__ = case["claim"]
    return test


class GcConformance(unittest.TestCase):
    @classmethod
    def setUpClass(cls):  # type: () -> None
        run_here(warm_up, None)

    @classmethod
    def tearDownClass(cls):  # type: () -> None
        quietly("set_threshold", *DEFAULT_THRESHOLDS)
        quietly("enable")


for case_index, case_data in enumerate(CASES):
    test_name = "test_" + "".join([c if c.isalnum() else "_" for c in case_data["id"]])
    setattr(GcConformance, str(test_name), make_test(case_index, case_data))

if __name__ == "__main__":
    serve_child(SCENARIOS)
    unittest.main()
