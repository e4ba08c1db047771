# truth: leak
# finding: ^held .*EXPORTED
"""Three worker processes serve a queue each. Only the one for exports keeps its results."""

from __future__ import annotations

import multiprocessing

from _pace import ticks

EXPORTED: list[str] = []


def work(role: str) -> None:
    for tick in ticks():
        result = f"{role},{tick}\n" * 500
        if role == "export":
            EXPORTED.append(result)


if __name__ == "__main__":
    roles = ("mail", "export", "search")
    workers = [multiprocessing.Process(target=work, args=(role,)) for role in roles]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
        assert worker.exitcode == 0
