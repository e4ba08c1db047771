# claim: get_referents.direct
# profiles: 2.7..

import gc

assert gc.get_referents() == []
