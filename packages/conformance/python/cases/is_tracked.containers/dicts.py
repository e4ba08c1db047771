# claim: is_tracked.containers
# profiles: 2.7..

import gc

for value in {"a": []}, dict(a=[]), {"a": 1, "b": []}, dict.fromkeys("ab", []):
    assert gc.is_tracked(value) is True, value
