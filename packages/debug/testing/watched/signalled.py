"""Prints "ready", and then handles signals in the way that its argument names."""

import atexit
import os
import signal
import sys
import time
from itertools import chain, repeat
from typing import Any


def say(text: str) -> None:
    os.write(1, f"{text}\n".encode())


def report(number: int, frame: Any) -> None:
    say(signal.Signals(number).name)
    if number == signal.SIGALRM:
        sys.exit(7)


def stop_slowly(number: int, frame: Any) -> None:
    signal.signal(number, signal.SIG_DFL)
    time.sleep(5)
    sys.exit(7)


def main(way: str) -> None:
    held_by_main = [way]
    atexit.register(held_by_main.clear)
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if way == "handles":
        for name in ("HUP", "INT", "QUIT", "TERM", "USR1", "USR2", "ALRM"):
            signal.signal(signal.Signals[f"SIG{name}"], report)
        assert signal.getsignal(signal.SIGTERM) is report
    elif way == "slow":
        signal.signal(signal.SIGTERM, stop_slowly)
    elif way == "sigwait":
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
        say("ready")
        stop_slowly(signal.sigwait([signal.SIGTERM]), None)
    elif way == "exec":
        script = "trap 'sleep 5; exit 7' TERM; echo ready; while :; do sleep 0.1; done"
        os.execvp("sh", ["sh", "-c", script])
    elif way == "stuck":
        sys.stdin.readline()
        # This runs wholly in C, with no bytecode between the write and the endless sum.
        sum(chain(map(os.write, [1], [b"ready\n"]), repeat(0)))
    # This also runs in C, so that the traceback is the same whenever the signal arrives. repr()
    # checks for signals, which runs the handler of one that arrives between two sleeps.
    list(chain(map(os.write, [1], [b"ready\n"]), map(repr, map(time.sleep, repeat(0.05)))))


main(sys.argv[1])
