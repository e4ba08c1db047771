# claim: threshold.zero
# profiles: 2.7..

import gc
import threading
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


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


gc.set_threshold(0)
watched = weakref.ref(Cycle())
on_a_thread(allocate)
assert watched() is not None
