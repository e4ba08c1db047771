# claim: callbacks.figures
# profiles: 3.8..

import gc


def drop_cycles(count):
    for _ in range(count):
        cycle = []
        cycle.append(cycle)


gc.disable()
calls = []
gc.callbacks.append(lambda phase, info: calls.append((phase, dict(info))))
for generation, count in [(2, 70), (0, 30), (2, 0)]:
    drop_cycles(count)
    found = gc.collect(generation)
    stops = [info for phase, info in calls if phase == "stop"]
    assert stops and stops[-1].get("collected") == found, generation
    assert stops[-1].get("uncollectable") == 0, generation
