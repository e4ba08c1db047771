# claim: garbage.shutdown
# profiles: 3.8..

import gc
import os
import subprocess
import sys

assert isinstance(gc.garbage, list)
NAMES = ["Alpha", "Bravo", "Charlie"]


def stderr_at_exit(last_line, *options):
    program = "import gc; gc.garbage.extend(type(name, (), {})() for name in %r)\n" % NAMES
    env = dict(os.environ, PYTHONWARNINGS="", PYTHONDEVMODE="")
    command = [sys.executable, *options, "-c", program + last_line]
    return subprocess.run(command, env=env, capture_output=True, text=True).stderr


if hasattr(sys, "gettotalrefcount"):
    raise SystemExit("skipped: a debug build shows every warning")
assert stderr_at_exit("") == stderr_at_exit("del gc.garbage[:]")
