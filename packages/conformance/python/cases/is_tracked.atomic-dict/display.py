# claim: is_tracked.atomic-dict
# profiles: 2.7..3.13-generational

import gc

for value in {"a": 1}, {1: "a"}, {None: 1.5, b"a": True, 2j: 10 ** 30}:
    assert gc.is_tracked(value) is False, value
