# claim: get_stats.shape
# profiles: 3.8..

import gc

for each in gc.get_stats():
    each["collections"] = -1000
assert all(each["collections"] >= 0 for each in gc.get_stats())
