# claim: freeze.ignored
# profiles: 3.8..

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


gc.disable()
watched = on_a_thread(lambda: weakref.ref(Cycle()))
gc.freeze()
on_a_thread(gc.collect)
assert watched() is not None
