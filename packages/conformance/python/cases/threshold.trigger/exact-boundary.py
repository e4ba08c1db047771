# claim: threshold.trigger
# profiles: 2.7.. except 3.14
# assumes: prompt-collection
# contradiction: CPython 3.14.2 spends some increments on marking, and then collects and counts
#   nothing.

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


class Slotted(object):
    __slots__ = ("slot",)


for threshold0 in (100, 333, 2500):
    gc.set_threshold(threshold0)
    kept, counts = [], []
    gc.collect()
    head_start = gc.get_count()[0]
    watched = weakref.ref(Cycle())
    while len(kept) < 20:
        counts.append(gc.get_count()[0])
        kept.append(Slotted())
    allocations = counts[-1] + 1
    while watched() is not None and allocations < 2 * threshold0:
        kept.append(Slotted())
        allocations += 1
    if counts[10:] != [counts[10] + made for made in range(10)]:
        raise SystemExit("skipped: needs a count that rises by one for each object")
    assert 1 <= allocations - threshold0 <= 1 + head_start, threshold0
