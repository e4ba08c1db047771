# claim: get_stats.since-start
# profiles: 3.8..

import gc


def drop_cycles(count):
    for _ in range(count):
        cycle = []
        cycle.append(cycle)


gc.disable()
drop_cycles(100)
gc.collect()
before = dict(gc.get_stats()[2])
for call in [
    "gc.get_stats()", "gc.enable()", "gc.disable()", "gc.set_threshold(500)",
    "gc.set_debug(0)", "gc.freeze()", "gc.unfreeze()", "gc.collect(0)", "gc.collect()",
]:
    eval(call)
    for key in ("collections", "collected"):
        assert gc.get_stats()[2][key] >= before[key] > 0, (call, key)
