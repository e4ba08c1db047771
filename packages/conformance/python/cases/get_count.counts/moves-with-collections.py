# claim: get_count.counts
# profiles: 2.7.. except 3.13 3.14

import gc

gc.disable()
for generation in (1, 2):
    before = gc.get_count()[generation]
    gc.collect(generation - 1)
    after = gc.get_count()[generation]
    assert after > before, generation
    gc.collect(generation)
    assert gc.get_count()[generation] < after, generation
