# truth: healthy
# modules: gevent
"""A pool of at most 60 greenlets serves requests, each of which ends within 3 seconds."""

import importlib
import time

gevent = importlib.import_module("gevent")
pool = importlib.import_module("gevent.pool").Pool(60)


def serve(number: int) -> int:
    body = f"{number:08}" * 4000
    gevent.sleep(1 + number % 3)
    return len(body)


end = time.monotonic() + 20
number = 0
while time.monotonic() < end:
    number += 1
    pool.spawn(serve, number)
    gevent.sleep(0.02)
