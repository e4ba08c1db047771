# Judges a case in the exported file, which cannot call suite/judge.ts. Keep the two in step.

import re

from .host import MYPY

if MYPY:
    from typing import Any, Dict, List, Optional  # noqa: F401


class Blocked(Exception):
    """The case cannot run because something else is missing or broken."""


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


def check(case, lines):  # type: (Dict[str, Any], List[str]) -> None
    """Raises Blocked or AssertionError, unless the lines are what the case expects."""
    events = [line[len("event "):] for line in lines if line.startswith("event ")]
    stops = [line[len("stopped "):] for line in lines if line.startswith("stopped ")]
    for stop in unexpected_errors(case, events) + stops:
        place, error = re.split(r"(?<=\d): ", stop, maxsplit=1) if ": " in stop else ("", stop)
        code = "\n".join([text for at, text in lines_of(case) if at == place])
        is_failure = fails_claim(case, code, error)
        raise (AssertionError if is_failure else Blocked)(annotated_source(case, place, error))
    for step in sorted(set([int(each.split(" ")[0]) for each in case["expect"] + events])):
        expected = [each for each in case["expect"] if each.startswith("%d " % step)]
        words = [each.split(" ")[1] for each in expected]
        actual = [
            each for each in events if each.startswith("%d " % step)
            and (case["match"] == "exact" or each.split(" ")[1] in words)
        ]
        if len(actual) != len(expected) or not all(map(event_matches, expected, actual)):
            got = "; ".join([each.split(" ", 1)[1] for each in actual]) or "nothing"
            raise AssertionError(annotated_source(case, "step %d" % step, "got " + got))


def unexpected_errors(case, events):  # type: (Dict[str, Any], List[str]) -> List[str]
    errors = [each.split(" ") for each in events if each.split(" ")[2:3] == ["raises"]]
    return [
        "step %s: in gc.%s: %s" % (words[0], words[1], words[3]) for words in errors
        if not any([each.startswith(" ".join(words[:3])) for each in case["expect"]])
    ]


def fails_claim(case, code, error):  # type: (Dict[str, Any], str, str) -> bool
    if error.startswith("AssertionError"):
        return True
    in_line = re.findall(r"\bgc\.(\w+)", code)
    missing = [n for n in re.findall(r"AttributeError: .*'(\w+)'$", error) if n in in_line]
    culprits = re.findall(r"^in gc\.(\w+)", error) or missing or in_line
    if not culprits:
        return code.strip().startswith(("assert ", "del ")) or not code
    return any([name in case["under_test"] for name in culprits])


def lines_of(case):  # type: (Dict[str, Any]) -> List[List[str]]
    return [line.split("|", 1) for line in case["lines"].split("\n")]


def annotated_source(case, place, note):  # type: (Dict[str, Any], Optional[str], str) -> str
    places = [at for at, _ in lines_of(case)]
    last = len(places) - places[::-1].index(place) if place in places else len(places)
    code = [text for _, text in lines_of(case)]
    return "\n".join([case["link"]] + code[:last] + ["# FAILS: " + note] + code[last:])
