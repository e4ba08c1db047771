# claim: callbacks.phases
# profiles: 3.8..

import gc

gc.disable()
logs = [[] for _ in range(5)]
for log in logs:
    gc.callbacks.append(lambda phase, info, log=log: log.append(phase))
for generation in (0, 1, 2):
    gc.collect(generation)
assert logs == [["start", "stop"] * 3] * 5
