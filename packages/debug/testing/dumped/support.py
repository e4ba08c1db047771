"""Shared by the programs that tests dump: PROGRAM FOLDER in-place|fork. FOLDER has pygc_dump.py."""

import os
import sys
import time

FOLDER, IS_FORKED = sys.argv[1], sys.argv[2] == "fork"
sys.path.append(FOLDER)
dump = __import__("pygc_dump").dump


def snapshot(name: str = "heap") -> None:
    """Takes a snapshot, and waits until its file exists."""
    path = f"{FOLDER}/{name}.pygc"
    dump(path, fork=IS_FORKED)
    deadline = time.monotonic() + 60
    while not os.path.exists(path):
        assert time.monotonic() < deadline, "no snapshot appeared"
        time.sleep(0.005)
