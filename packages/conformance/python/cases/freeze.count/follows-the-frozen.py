# claim: freeze.count
# profiles: 3.8..

import gc

gc.disable()
gc.freeze()
before = gc.get_freeze_count()
assert isinstance(before, int) and before > 0
kept = [[] for _ in range(2000)]
assert gc.get_freeze_count() <= before
gc.freeze()
assert 1900 <= gc.get_freeze_count() - before < 3900
