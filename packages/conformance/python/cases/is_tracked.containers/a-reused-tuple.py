# claim: is_tracked.containers
# profiles: 3.8..

import gc

results = zip([[]])
gc.collect()
assert gc.is_tracked(next(results))
