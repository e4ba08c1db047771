# claim: collect.full
# profiles: 2.7..

import gc
import threading
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


def on_a_thread(action):
    results = []
    thread = threading.Thread(target=lambda: results.append(action()))
    try:
        thread.start()
    except RuntimeError:
        raise SystemExit("skipped: needs threads")
    thread.join()
    return results[0] if results else None


def collect():
    for _ in range(3):
        gc.collect()


gc.disable()
watched = weakref.ref(Cycle())
on_a_thread(collect)
assert watched() is None
watched = on_a_thread(lambda: weakref.ref(Cycle()))
collect()
assert watched() is None
