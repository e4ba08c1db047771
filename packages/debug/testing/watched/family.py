"""Has children of every kind, and prints the id of each process that should have a series."""

import gc
import multiprocessing
import os
import subprocess
import sys
import time

# A child has to live for over a second to be recorded.
LIFETIME = 1.2


def live_and_exit(code: int) -> None:
    time.sleep(LIFETIME)
    os._exit(code)


def wait_through_snapshots() -> None:
    """The watcher forks writers during the wait, and os.wait() must not return one of them."""
    child = os.fork()
    if child == 0:
        live_and_exit(0 if gc.isenabled() else 1)
    ended = os.wait()
    assert ended == (child, 0), (child, ended)
    print(child, flush=True)


def main() -> None:
    print(os.getpid(), flush=True)
    wait_through_snapshots()
    for process in (
        multiprocessing.get_context("fork").Process(target=live_and_exit, args=(3,)),
        multiprocessing.get_context("spawn").Process(target=live_and_exit, args=(3,)),
    ):
        process.start()
        process.join()
        assert process.exitcode == 3
        print(process.pid, flush=True)
    source = f"import os, time; time.sleep({LIFETIME}); print(os.getpid())"
    subprocess.run([sys.executable, "-c", source], check=True)
    for _ in range(3):
        sleeper = multiprocessing.get_context("fork").Process(target=time.sleep, args=(600,))
        sleeper.start()
        sleeper.terminate()
        sleeper.join()
        assert sleeper.exitcode == -15


if __name__ == "__main__":
    main()
