# claim: callbacks.figures
# profiles: 3.8.. except 3.13 3.14

import gc


def drop_cycles(count):
    for _ in range(count):
        cycle = []
        cycle.append(cycle)


def collect_automatically():
    gc.set_threshold(100)
    gc.enable()
    return [[] for _ in range(10000)]


gc.disable()
calls = []
gc.callbacks.append(lambda phase, info: calls.append((phase, dict(info))))
drop_cycles(100)
collect_automatically()
gc.disable()
assert sum(info["collected"] for phase, info in calls if phase == "stop") >= 100
