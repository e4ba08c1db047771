# claim: debug.saveall
# profiles: 2.7..

import gc
import threading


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
gc.set_debug(gc.DEBUG_SAVEALL)
address = id(Cycle())
on_a_thread(gc.collect)
assert address in map(id, gc.garbage)
