# claim: disable.stops
# profiles: 3.8.. except 3.12
# contradiction: CPython 3.12.1 runs a collection that was due before disable()
#   (python/cpython#116604).

import gc
import operator

states = []
gc.set_threshold(100)
gc.collect()
gc.callbacks.append(lambda phase, info: states.append(gc.isenabled()))
# No bytecode runs between the allocations and the call of disable().
kept = list(map(operator.methodcaller("__call__"), [set] * 5000 + [gc.disable]))
for _ in range(10):
    pass
assert all(states)
