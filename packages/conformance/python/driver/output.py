# Lines for the process that started this one.

import sys


def say(line):  # type: (str) -> None
    """Prints in ASCII, whatever the labels and the terminal's encoding."""
    escaped = [c if " " <= c <= "~" and c != "\\" else "\\" + str(ord(c)) + "\\" for c in line]
    print("@pygc " + "".join(escaped))
    if hasattr(getattr(sys, "stdout", None), "flush"):
        sys.stdout.flush()


def unescape(line):  # type: (str) -> str
    parts = line.split("\\")
    return "".join([u"%c" % int(part) if i % 2 else part for i, part in enumerate(parts)])
