# claim: get_referrers.direct
# profiles: 2.7..

import gc

held = []
assert isinstance(gc.get_referrers(held), list)
