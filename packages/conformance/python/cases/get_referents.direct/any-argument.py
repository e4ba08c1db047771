# claim: get_referents.direct
# profiles: 2.7..

import gc

holders = [[[]] for _ in range(5)]
listed = set(map(id, gc.get_referents(*holders)))
missing = [place for place in range(5) if id(holders[place][0]) not in listed]
assert not missing
assert listed.isdisjoint(map(id, holders))
