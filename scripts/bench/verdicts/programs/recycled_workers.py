# truth: healthy
"""Each job gathers rows for 2.5 seconds and drops them. A worker is replaced after three jobs."""

import multiprocessing

from _pace import ticks


def job(number: int) -> int:
    rows = [f"{number}/{tick:06}" * 4000 for tick in ticks(2.5)]
    return len(rows)


if __name__ == "__main__":
    with multiprocessing.Pool(2, maxtasksperchild=3) as pool:
        pool.map(job, range(16), chunksize=1)
