# Turns the exported cases into unit tests.

import sys
import unittest

from .host import MYPY, optional_import
from .introduction import capabilities, is_free_threaded, is_refcounting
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
IS_FREE_THREADED = is_free_threaded()
INDEXES = dict([(case["id"], index) for index, case in enumerate(CASES)])


def run_case(case_id):  # type: (str) -> None
    case = CASES[INDEXES[case_id]]
    missing = [name for name in case["needs"] if name not in CAPABILITIES]
    if case["assumes_refcounting"] and not (REFCOUNTING and is_refcounting()):
        missing.append("reference counting")
    if case["assumes_prompt_collection"] and IS_FREE_THREADED:
        missing.append("a collection at threshold 0, which a free-threaded build may put off")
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
    for probe in case["probes"]:
        if is_broken(probe):
            raise Blocked("it relies on what " + probe + " shows to be broken\n" + failure)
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
        # unittest.expectedFailure is not used, because Python 2 accepts an unexpected pass.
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
        # The host program may have changed the thresholds, so a new interpreter gives the defaults.
        if "shutdown" in CAPABILITIES and DEFAULT_THRESHOLDS:
            ask = [sys.executable, "-c", "import gc; print('%d %d %d' % tuple(gc.get_threshold()))"]
            answer = optional_import("subprocess").check_output(ask).split()[-3:]
            DEFAULT_THRESHOLDS[:] = [int(word) for word in answer]
        warm_up()


for each_case in CASES:
    if each_case["is_selected"]:
        test_name = "test_" + "".join([c if c.isalnum() else "_" for c in each_case["id"]])
        setattr(GcConformance, str(test_name), make_test(each_case))


MAX_FILE_BYTES = 64 * 2 ** 20
MAGIC_BYTES = {
    b"\x1f\x8b": "gzip twice",
    b"PK\x03\x04": "zip",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"\xfd7zXZ": "xz",
    b"BZh": "bzip2",
}


def read_decompressed(path):  # type: (str) -> bytes
    with open(path, "rb") as known:
        data = known.read(MAX_FILE_BYTES + 1)
    if data[:2] == b"\x1f\x8b":
        try:
            stream = optional_import("io").BytesIO(data)
            data = __import__("gzip").GzipFile(fileobj=stream).read(MAX_FILE_BYTES + 1)
        except ImportError:
            raise ValueError("it is gzipped, and this Python has no gzip module")
        except Exception as error:
            raise ValueError("the gzipped file is truncated or damaged (" + str(error) + ")")
    if len(data) > MAX_FILE_BYTES:
        raise ValueError("it is over the limit of 64 MB")
    for start in MAGIC_BYTES:
        if data.startswith(start):
            raise ValueError("it is packed with " + MAGIC_BYTES[start] + ". Unpack it")
    if data[257:263] in (b"ustar\x00", b"ustar ") and b"\x00" in data[:100]:
        raise ValueError("it is packed with tar. Unpack it")
    return data


def read_known_failures(path):  # type: (str) -> List[str]
    data = read_decompressed(path)
    encoding = "utf-8"
    if data[:2] == b"\xfe\xff" or data[:1] == b"\x00":
        encoding = "utf-16-be"
    elif data[:2] == b"\xff\xfe" or data[1:2] == b"\x00":
        encoding = "utf-16-le"
    text = data.decode(encoding).replace(u"\ufeff", u"")
    return [line.split("#")[0].strip() for line in text.splitlines()]


if __name__ == "__main__":
    if sys.argv[1:2] == ["--known-failures"] and len(sys.argv) > 2:
        try:
            KNOWN_FAILURES.extend(read_known_failures(sys.argv[2]))
        except (EnvironmentError, ValueError) as problem:
            sys.stderr.write("error: cannot read " + sys.argv[2] + ": " + str(problem) + "\n")
            sys.exit(2)
        del sys.argv[1:3]
    unittest.main()
