# claim: is_tracked.atoms
# profiles: 2.7..

import gc

for value in 0, -1, 1000, 10 ** 30, True, False:
    assert gc.is_tracked(value) is False, value
