# claim: is_tracked.atoms
# profiles: 2.7..

import gc

cycle = [10 ** 30, 1.5, str(12345)]
cycle.append(cycle)
for value in cycle[:3]:
    assert gc.is_tracked(value) is False, value
