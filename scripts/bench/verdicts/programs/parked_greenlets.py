# truth: leak
# finding: ^greenlets .*(long_poll|parked_greenlets)
# modules: gevent
"""Each long poll is a greenlet that waits for an event which is never set."""

import importlib
import time

gevent = importlib.import_module("gevent")
news = importlib.import_module("gevent.event").Event()


def long_poll(number: int) -> int:
    headers = [f"header {number}/{line}: " + "v" * 200 for line in range(30)]
    news.wait()
    return len(headers)


start = time.monotonic()
for number in range(500):
    gevent.spawn(long_poll, number)
    gevent.sleep(max(0, start + number / 25 - time.monotonic()))
