# claim: get_stats.collections
# profiles: 3.8.. except 3.14
# contradiction: CPython 3.14.2 spends some increments on marking, and then collects and counts
#   nothing.

import gc


def figures(key):
    return [each[key] for each in gc.get_stats()]


gc.disable()
for generation in (0, 1, 2, 0, 1, 2):
    before = figures("collections")
    gc.collect(generation)
    after = figures("collections")
    assert after[generation] == before[generation] + 1, generation
    assert after[generation + 1:] == before[generation + 1:], generation
