# claim: get_referrers.direct
# profiles: 2.7..

import gc

held = []
holders = [[held] for _ in range(2000)]
missing = len(set(map(id, holders)) - set(map(id, gc.get_referrers(held))))
assert missing == 0
