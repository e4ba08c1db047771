# claim: is_tracked.atomic-dict
# profiles: 2.7..3.13-generational

import gc

for value in {key: 1 for key in range(1)}, {key: 1 for key in range(99)}:
    assert gc.is_tracked(value) is False, value
