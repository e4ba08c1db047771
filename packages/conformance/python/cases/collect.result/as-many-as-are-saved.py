# claim: collect.result
# profiles: 2.7..

import gc

gc.disable()
gc.set_debug(gc.DEBUG_SAVEALL)
for generation in (0, 1, 2):
    for size in (0, 1, 1500):
        ring = [[{"tail": []}] for _ in range(size)]
        ring.append(ring)
        del ring
        already_saved = len(gc.garbage)
        found = gc.collect(generation)
        saved = len(gc.garbage) - already_saved
        assert found == saved, (generation, size)
