# claim: is_tracked.atomic-dict
# profiles: 2.7..3.13-generational

import gc

assert gc.is_tracked({"a": 1}.copy()) is False
