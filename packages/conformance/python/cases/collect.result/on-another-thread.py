# claim: collect.result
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
held = [Cycle() for _ in range(100)]
del held
assert on_a_thread(lambda: gc.collect()) >= 100
