# claim: is_tracked.atoms
# profiles: 2.7..

import gc

for value in 0.0, 1.5, float("inf"), float("nan"), 2j:
    assert gc.is_tracked(value) is False, value
