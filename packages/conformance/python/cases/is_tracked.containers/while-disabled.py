# claim: is_tracked.containers
# profiles: 2.7..

import gc

gc.disable()
for value in [], {"a": []}:
    assert gc.is_tracked(value) is True, value
