"""Has children of every kind, and prints the id of each process that should have a series."""

import gc
import multiprocessing
import os
import subprocess
import sys
import time


def wait_through_snapshots(out: str) -> None:
    """Forks and waits until the watcher has had children of its own meanwhile."""
    def snapshots() -> int:
        ours = [name for name in os.listdir(out) if name.startswith(f"{os.getpid()}-")]
        return sum(len(os.listdir(os.path.join(out, name))) for name in ours)

    for _ in range(4):
        child = os.fork()
        if child == 0:
            time.sleep(0.3)
            os._exit(0 if gc.isenabled() else 1)
        ended = os.wait()
        assert ended == (child, 0), (child, ended)
        print(child, flush=True)
    while snapshots() < 4:
        time.sleep(0.1)


def main() -> None:
    print(os.getpid(), flush=True)
    wait_through_snapshots(sys.argv[1])
    for process in (
        multiprocessing.get_context("fork").Process(target=os._exit, args=(3,)),
        multiprocessing.get_context("spawn").Process(target=os._exit, args=(3,)),
    ):
        process.start()
        process.join()
        assert process.exitcode == 3
        print(process.pid, flush=True)
    subprocess.run([sys.executable, "-c", "import os; print(os.getpid())"], check=True)
    for _ in range(3):
        sleeper = multiprocessing.get_context("fork").Process(target=time.sleep, args=(600,))
        sleeper.start()
        sleeper.terminate()
        sleeper.join()
        assert sleeper.exitcode == -15


if __name__ == "__main__":
    main()
