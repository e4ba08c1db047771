# claim: isenabled.reports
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


for switch, is_on in [(gc.disable, False), (gc.enable, True)]:
    switch()
    assert on_a_thread(gc.isenabled) == is_on
