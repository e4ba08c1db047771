# claim: threshold.get
# profiles: 2.7..

import gc

thresholds = gc.get_threshold()
assert isinstance(thresholds, tuple)
assert [type(each) for each in thresholds] == [int, int, int]
