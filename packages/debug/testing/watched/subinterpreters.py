"""Keeps one subinterpreter at work in a thread, while the main thread makes and destroys others."""

import importlib
import os
import sys
import threading
import time

import rounds


class Session:
    pass


CACHE = {"k": Session()}
interpreters = importlib.import_module(
    "_interpreters" if sys.version_info >= (3, 13) else "_xxsubinterpreters"
)
RESIDENT = """
import time
for _ in range(10):
    assert len({str(i): [i] for i in range(2_000)}) == 2_000
    time.sleep(0.005)
"""
answers, answer_end = os.pipe()
stop = threading.Event()


def run(interpreter: object, source: str) -> None:
    # From 3.13 an exception is returned, not raised.
    failure = interpreters.run_string(interpreter, source)
    assert failure is None, failure


def keep_one_at_work() -> None:
    interpreter = interpreters.create()
    while not stop.is_set():
        run(interpreter, RESIDENT)
    interpreters.destroy(interpreter)


def use_a_new_one() -> bytes:
    interpreter = interpreters.create()
    run(interpreter, f"import os; os.write({answer_end}, b'%d' % sum(range(10_000)))")
    interpreters.destroy(interpreter)
    time.sleep(0.1)
    return os.read(answers, 100)


thread = threading.Thread(target=keep_one_at_work)
thread.start()
rounds.repeat(use_a_new_one)
stop.set()
thread.join()
print("interpreters left:", len(interpreters.list_all()))
