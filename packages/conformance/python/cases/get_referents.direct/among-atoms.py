# claim: get_referents.direct
# profiles: 2.7..

import gc

held = []
assert any(each is held for each in gc.get_referents(1, "text", None, [held], 2.5))
