# claim: get_referents.direct
# profiles: 2.7..

import gc

holder = [[]]
assert isinstance(gc.get_referents(holder), list)
assert gc.get_referents(holder) is not holder
assert isinstance(gc.get_referents((holder,)), list)
