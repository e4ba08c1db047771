# claim: get_stats.shape
# profiles: 3.8..

import gc

stats = gc.get_stats()
assert isinstance(stats, list)
assert len(stats) == 3
for each in stats:
    assert isinstance(each, dict)
    for key in ("collections", "collected", "uncollectable"):
        assert isinstance(each.get(key), int) and each[key] >= 0, key
