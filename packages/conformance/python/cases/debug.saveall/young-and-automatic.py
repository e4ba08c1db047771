# claim: debug.saveall
# profiles: 2.7.. except 3.14
# contradiction: CPython 3.14.2 spends some increments on marking, and then collects and counts
#   nothing.

import gc


def collect_automatically():
    gc.set_threshold(100)
    gc.enable()
    return [[] for _ in range(10000)]


gc.disable()
gc.set_debug(gc.DEBUG_SAVEALL)
for kind, collect in [("young", lambda: gc.collect(0)), ("auto", collect_automatically)]:
    cycle = [kind]
    cycle.append(cycle)
    del cycle
    collect()
    assert any(type(each) is list and each[:1] == [kind] for each in gc.garbage), kind
