# claim: get_stats.collections
# profiles: 3.8..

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


gc.disable()
before = gc.get_stats()[2]["collections"]
on_a_thread(gc.collect)
assert gc.get_stats()[2]["collections"] == before + 1
