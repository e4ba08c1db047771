# claim: get_stats.collected
# profiles: 3.8..

import gc


def figures(key):
    return [each[key] for each in gc.get_stats()]


def drop_cycles(count):
    for _ in range(count):
        cycle = []
        cycle.append(cycle)


gc.disable()
for generation in (0, 2, 0, 2):
    before = figures("collected")
    drop_cycles(50)
    found = gc.collect(generation)
    after = figures("collected")
    assert sum(after) - sum(before) == found, generation
    assert after[generation] > before[generation], generation
