"""Variables survive a dump under a profiler, a tracer and cProfile, in threads and in tasks."""

import asyncio
import cProfile
import sys
import threading
import time
from typing import Any, List

from support import snapshot

finished: List[str] = []


def hook(frame: Any, event: str, argument: Any) -> Any:
    """Before 3.13 the interpreter writes f_locals back into the frame when this returns."""
    if frame.f_code.co_name == "count":
        time.sleep(0.001)
    return hook


def count(install: Any, started: threading.Event, stop: threading.Event) -> None:
    payload, turns, log = bytearray(4321), 0, []
    sys._getframe().f_trace = hook
    install(hook)
    started.set()
    while not stop.is_set():
        turns += 1
        log.append(turns)
    assert len(payload) == 4321 and log == list(range(1, turns + 1))
    finished.append(install.__name__)


def keep_locals(name: str) -> None:
    early = 1
    view = locals()
    view["added"] = True
    early = 2
    before = dict(view)
    snapshot(name)
    assert view == before and early == 2


async def pause(event: asyncio.Event) -> int:
    kept = [7]
    await event.wait()
    return kept[0]


async def serve() -> None:
    event = asyncio.Event()
    tasks = [asyncio.ensure_future(pause(event)) for _ in range(3)]
    await asyncio.sleep(0)
    keep_locals("heap")
    event.set()
    assert list(await asyncio.gather(*tasks)) == [7, 7, 7]


def main() -> None:
    stop, workers = threading.Event(), []
    for install in (sys.setprofile, sys.settrace):
        started = threading.Event()
        workers.append(threading.Thread(target=count, args=(install, started, stop), daemon=True))
        workers[-1].start()
        started.wait()
    asyncio.run(serve())
    cProfile.Profile().runcall(keep_locals, "profiled")
    mine = [1]
    sys.settrace(hook)
    snapshot("traced")
    assert sys.gettrace() is hook and mine == [1]
    sys.settrace(None)
    stop.set()
    for worker in workers:
        worker.join()
    assert sorted(finished) == ["setprofile", "settrace"]


main()
