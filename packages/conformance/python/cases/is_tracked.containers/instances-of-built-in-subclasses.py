# claim: is_tracked.containers
# profiles: 2.7..

import gc

for base in int, float, str, bytes, tuple, list, dict, set, frozenset, Exception:
    instance = type("Subclass", (base,), {})()
    instance.attribute = []
    assert gc.is_tracked(instance) is True, base
