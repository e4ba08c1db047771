# claim: get_referrers.direct
# profiles: 2.7..

import gc

holders = [[[]] for _ in range(5)]
listed = set(map(id, gc.get_referrers(*[holder[0] for holder in holders])))
missing = [place for place in range(5) if id(holders[place]) not in listed]
assert not missing
