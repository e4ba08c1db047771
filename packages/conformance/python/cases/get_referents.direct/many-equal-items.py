# claim: get_referents.direct
# profiles: 2.7..

import gc

holder = [[] for _ in range(2000)]
missing = len(set(map(id, holder)) - set(map(id, gc.get_referents(holder))))
assert missing == 0
