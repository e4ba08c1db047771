# claim: is_tracked.atomic-dict
# profiles: 2.7..3.13-generational

import gc

stored, updated, defaulted = {}, {}, {}
stored["a"] = 1
updated.update(a=1)
defaulted.setdefault("a", 1)
for value in stored, updated, defaulted:
    assert gc.is_tracked(value) is False, value
