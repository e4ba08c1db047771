# claim: get_referrers.direct
# profiles: 2.7..

import gc
import threading


class Node(object):
    pass


def has(objects, wanted):
    return any(each is wanted for each in objects)


def on_a_thread(action):
    results = []
    thread = threading.Thread(target=lambda: results.append(action()))
    try:
        thread.start()
    except RuntimeError:
        raise SystemExit("skipped: needs threads")
    thread.join()
    return results[0] if results else None


item = Node()
here, there = [item], on_a_thread(lambda: [item])
assert has(gc.get_referrers(item), there)
assert on_a_thread(lambda: has(gc.get_referrers(item), here))
