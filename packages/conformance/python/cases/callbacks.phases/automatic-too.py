# claim: callbacks.phases
# profiles: 3.8..

import gc


def collect_automatically():
    gc.set_threshold(100)
    gc.enable()
    return [[] for _ in range(10000)]


gc.disable()
first, second = [], []
gc.callbacks.append(lambda phase, info: first.append(phase))
gc.callbacks.append(lambda phase, info: second.append(phase))
collect_automatically()
gc.disable()
assert first[:2] == ["start", "stop"]
assert first == second == ["start", "stop"] * (len(first) // 2)
