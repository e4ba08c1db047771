"""Asserts that a dump changes neither interpreter state, nor when objects die, nor the garbage."""

import gc
import os
import signal
import sys
import threading
import warnings
from typing import Any, Iterator, List

from support import snapshot

log: List[str] = []


class Mortal:
    me: Any

    def __del__(self) -> None:
        log.append("died")


def state() -> List[Any]:
    return [
        sorted(sys.modules), sys.getswitchinterval(), list(warnings.filters),
        gc.isenabled(), gc.get_threshold(), gc.get_debug(), gc.get_freeze_count(),
        list(gc.callbacks), list(gc.garbage), sorted(os.listdir("/dev/fd")),
        signal.pthread_sigmask(signal.SIG_BLOCK, []),
    ]


def hold(ready: threading.Event, release: threading.Event) -> None:
    mortal = Mortal()
    ready.set()
    release.wait()
    del mortal
    log.append("released")


def suspended() -> Iterator[None]:
    mortal = Mortal()
    yield
    del mortal
    yield


def check_garbage() -> None:
    gc.collect()
    gc.disable()
    for _ in range(7):
        loop: List[Any] = []
        loop.append(loop)
    del loop
    before, collections = state(), gc.get_stats()
    snapshot("first")
    assert state() == before and gc.get_stats() == collections
    found = gc.collect()
    assert found == 7, found
    gc.enable()


def check_deaths() -> None:
    ready, release = threading.Event(), threading.Event()
    thread = threading.Thread(target=hold, args=(ready, release), daemon=True)
    thread.start()
    ready.wait()
    generator, mortal = suspended(), Mortal()
    next(generator)
    before = state()
    snapshot()
    assert state() == before and not log
    del mortal
    assert log == ["died"]
    next(generator)
    assert log == ["died"] * 2
    release.set()
    thread.join()
    assert log == ["died"] * 3 + ["released"]


warnings.simplefilter("error")
sys.setswitchinterval(0.003)
gc.set_threshold(900, 11, 12)
check_garbage()
check_deaths()
