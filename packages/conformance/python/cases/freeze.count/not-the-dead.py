# claim: freeze.count
# profiles: 3.8..
# assumes: refcounting

import gc

kept = [[] for _ in range(2000)]
gc.freeze()
before = gc.get_freeze_count()
del kept[:]
assert gc.get_freeze_count() <= before - 2000
