# claim: get_referrers.direct
# profiles: 2.7..

import gc

assert gc.get_referrers() == []
