# claim: debug.flags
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


gc.set_debug(gc.DEBUG_UNCOLLECTABLE)
assert on_a_thread(lambda: gc.get_debug()) == gc.DEBUG_UNCOLLECTABLE
on_a_thread(lambda: gc.set_debug(0))
assert gc.get_debug() == 0
