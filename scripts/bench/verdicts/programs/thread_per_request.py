# truth: healthy
"""Each request has a thread that ends within 2 seconds, so their number wavers around 25."""

import random
import threading
import time

from _pace import ticks


def serve(seconds: float) -> int:
    body = b"b" * random.randrange(20_000, 60_000)
    time.sleep(seconds)
    return len(body)


random.seed(3)
for tick in ticks():
    if random.random() < 0.5:
        threading.Thread(target=serve, args=(2 * random.random(),)).start()
