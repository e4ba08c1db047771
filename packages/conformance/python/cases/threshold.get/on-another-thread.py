# claim: threshold.get
# profiles: 2.7..

import gc
import threading


def on_a_thread(action):
    results = []
    thread = threading.Thread(target=lambda: results.append(action()))
    try:
        thread.start()
    except RuntimeError:
        raise SystemExit("skipped: needs threads")
    thread.join()
    return results[0] if results else None


gc.set_threshold(900, 8)
assert on_a_thread(lambda: gc.get_threshold()) == gc.get_threshold()
on_a_thread(lambda: gc.set_threshold(800, 7))
assert gc.get_threshold()[:2] == (800, 7)
