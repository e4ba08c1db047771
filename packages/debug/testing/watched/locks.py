"""Holds locks in busy threads, and says so whenever it notices a fork or a child."""

import os
import signal
import sys
import threading
import time

import rounds


class Session:
    pass


CACHE = {"k": Session()}
LOCKS = [threading.Lock() for _ in range(2)]
SUMS = set()
stop, child_ended = threading.Event(), threading.Event()


def say(text: str) -> None:
    os.write(1, f"{text}\n".encode())


def compute(lock: threading.Lock) -> None:
    while not stop.is_set():
        with lock:
            SUMS.add(sum(i * i for i in range(20_000)))


def before_fork() -> None:
    say("before a fork")
    for lock in LOCKS:
        lock.acquire()


def after_fork() -> None:
    for lock in LOCKS:
        lock.release()


def on_child(number: int, frame: object) -> None:
    say("SIGCHLD")
    child_ended.set()


def look_for_children() -> str:
    time.sleep(0.005)
    try:
        os.wait()
    except ChildProcessError:
        return "no child"
    return "os.wait() found a child"


os.register_at_fork(before=before_fork, after_in_parent=after_fork)
os.register_at_fork(after_in_child=lambda: say("in a child"))
signal.signal(signal.SIGCHLD, on_child)
# The recorder waits for the GIL after each system call, so a short interval speeds up the check.
sys.setswitchinterval(0.0005)
threads = [threading.Thread(target=compute, args=(lock,)) for lock in LOCKS * 2]
for thread in threads:
    thread.start()
rounds.repeat(look_for_children)
stop.set()
for thread in threads:
    thread.join()
say(f"sums: {SUMS}")

# A real fork proves that the hooks above work, and so would have caught the recorder's fork.
child = os.fork()
if child == 0:
    os._exit(0)
while not child_ended.is_set():
    time.sleep(0.01)
say(f"its own child: {os.wait() == (child, 0)}")
