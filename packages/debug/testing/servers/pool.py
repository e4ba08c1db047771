"""Keeps two workers busy until there is a file named stop."""

import itertools
import multiprocessing
import os
import time

import work

if __name__ == "__main__":
    with multiprocessing.Pool(2) as pool:
        for first in itertools.takewhile(lambda _: not os.path.exists("stop"), itertools.count()):
            pool.map(work.handle, range(10 * first, 10 * first + 10), chunksize=1)
            time.sleep(0.02)
