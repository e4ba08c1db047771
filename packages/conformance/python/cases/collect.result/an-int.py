# claim: collect.result
# profiles: 2.7..

import gc

assert type(gc.collect()) is int
for generation in (0, 1, 2):
    assert type(gc.collect(generation)) is int, generation
