# claim: is_tracked.atoms
# profiles: 2.7..

import gc

for value in None, Ellipsis, NotImplemented:
    assert gc.is_tracked(value) is False, value
