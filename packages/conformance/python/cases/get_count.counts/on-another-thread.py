# claim: get_count.counts
# profiles: 2.7..

import gc
import threading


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


gc.disable()
before = gc.get_count()[0]
kept = on_a_thread(allocate)
assert gc.get_count()[0] > before + 1000
