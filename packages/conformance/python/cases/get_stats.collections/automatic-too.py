# claim: get_stats.collections
# profiles: 3.8.. except 3.14
# contradiction: CPython 3.14.2 spends some increments on marking, and then collects and counts
#   nothing.

import gc


def figures(key):
    return [each[key] for each in gc.get_stats()]


def collect_automatically():
    gc.set_threshold(100)
    gc.enable()
    return [[] for _ in range(10000)]


before = sum(figures("collections"))
collect_automatically()
assert sum(figures("collections")) > before
