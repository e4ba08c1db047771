# claim: callbacks.generation
# profiles: 3.8.. except 3.13 3.14

import gc

gc.disable()
calls = []
gc.callbacks.append(lambda phase, info: calls.append((phase, dict(info))))
gc.set_threshold(100, 3, 1000)
gc.enable()
kept = [[] for _ in range(30000)]
gc.disable()
for wanted in ("start", "stop"):
    seen = {info.get("generation") for phase, info in calls if phase == wanted}
    assert {0, 1} <= seen <= {0, 1, 2}, wanted
