# claim: is_tracked.atoms
# profiles: 2.7..

import gc

for value in b"", b"a", b"a" * 1000:
    assert gc.is_tracked(value) is False, value
