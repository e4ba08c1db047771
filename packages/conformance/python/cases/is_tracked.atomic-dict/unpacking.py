# claim: is_tracked.atomic-dict
# profiles: 3.8..3.13-generational

import gc

for value in {**{"a": 1}}, {**{"a": 1}, "b": 2}:
    assert gc.is_tracked(value) is False, value
