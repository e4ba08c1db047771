# claim: is_tracked.atoms
# profiles: 2.7..

import gc

for value in "", "a", "a" * 1000, u"\u20ac", str(12345):
    assert gc.is_tracked(value) is False, value
