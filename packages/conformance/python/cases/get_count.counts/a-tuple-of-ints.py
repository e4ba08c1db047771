# claim: get_count.counts
# profiles: 2.7..

import gc

counts = gc.get_count()
assert isinstance(counts, tuple)
assert [type(each) for each in counts] == [int, int, int]
