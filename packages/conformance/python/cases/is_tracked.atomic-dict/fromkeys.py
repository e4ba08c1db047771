# claim: is_tracked.atomic-dict
# profiles: 2.7..3.13-generational

import gc

for value in dict.fromkeys("ab"), dict.fromkeys("ab", 1):
    assert gc.is_tracked(value) is False, value
