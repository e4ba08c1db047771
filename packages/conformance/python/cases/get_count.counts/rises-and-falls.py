# claim: get_count.counts
# profiles: 2.7..

import gc

kept = []
for generation in (0, 2):
    gc.disable()
    for _ in range(3):
        before = gc.get_count()[0]
        kept.append([[] for _ in range(1000)])
        after = gc.get_count()[0]
        assert after > before
    gc.collect(generation)
    assert gc.get_count()[0] < after, generation
