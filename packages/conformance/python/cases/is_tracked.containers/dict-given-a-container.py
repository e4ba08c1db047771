# claim: is_tracked.containers
# profiles: 2.7..

import gc

stored, updated, defaulted = {"a": 1}, {"a": 1}, {"a": 1}
stored["a"] = []
updated.update(b=[])
defaulted.setdefault("b", [])
for value in stored, updated, defaulted, stored.copy():
    assert gc.is_tracked(value) is True, value
