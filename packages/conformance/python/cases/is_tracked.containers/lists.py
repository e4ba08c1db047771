# claim: is_tracked.containers
# profiles: 2.7..

import gc

for value in [[]], list([{}]), [[] for _ in range(100)]:
    assert gc.is_tracked(value) is True, value
