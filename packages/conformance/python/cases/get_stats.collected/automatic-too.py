# claim: get_stats.collected
# profiles: 3.8.. except 3.13 3.14

import gc


def figures(key):
    return [each[key] for each in gc.get_stats()]


def drop_cycles(count):
    for _ in range(count):
        cycle = []
        cycle.append(cycle)


def collect_automatically():
    gc.set_threshold(100)
    gc.enable()
    return [[] for _ in range(10000)]


before = sum(figures("collected"))
drop_cycles(100)
collect_automatically()
assert sum(figures("collected")) >= before + 100
