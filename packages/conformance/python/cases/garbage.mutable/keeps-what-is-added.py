# claim: garbage.mutable
# profiles: 2.7..

import gc

garbage, added = gc.garbage, object()
assert isinstance(gc.garbage, list)
gc.garbage.append(added)
gc.collect()
assert gc.garbage is garbage
assert added in gc.garbage
