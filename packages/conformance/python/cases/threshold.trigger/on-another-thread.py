# claim: threshold.trigger
# profiles: 2.7..

import gc
import threading
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


def allocate_until(is_done):
    kept = []
    for _ in range(600):
        kept.append([[None] * 6 for _ in range(1000)])
        if is_done():
            return True
    return False


def allocate():
    return [[] for _ in range(20000)]


def on_a_thread(action):
    results = []
    thread = threading.Thread(target=lambda: results.append(action()))
    try:
        thread.start()
    except RuntimeError:
        raise SystemExit("skipped: needs threads")
    thread.join()
    return results[0] if results else None


gc.set_threshold(10 ** 6)
watched = weakref.ref(Cycle())
on_a_thread(allocate)
assert watched() is not None
gc.set_threshold(100)
assert on_a_thread(lambda: allocate_until(lambda: watched() is None))
