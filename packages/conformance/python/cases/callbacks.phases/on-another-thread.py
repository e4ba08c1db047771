# claim: callbacks.phases
# profiles: 3.8..

import gc
import threading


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


phases = []
gc.disable()
gc.callbacks.append(lambda phase, info: phases.append(phase))
on_a_thread(gc.collect)
assert phases == ["start", "stop"]


def collect_unasked():
    del phases[:]
    gc.enable()
    allocate_until(lambda: phases)
    gc.disable()


on_a_thread(collect_unasked)
assert phases[:2] == ["start", "stop"]
