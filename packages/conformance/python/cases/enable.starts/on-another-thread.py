# claim: enable.starts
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


def on_a_thread(action):
    results = []
    thread = threading.Thread(target=lambda: results.append(action()))
    try:
        thread.start()
    except RuntimeError:
        raise SystemExit("skipped: needs threads")
    thread.join()
    return results[0] if results else None


def dies_unasked():
    watched = weakref.ref(Cycle())
    return allocate_until(lambda: watched() is None)


gc.enable()
assert on_a_thread(dies_unasked)
gc.disable()
on_a_thread(gc.enable)
assert dies_unasked()
