# claim: debug.flags
# profiles: 2.7..

import gc

flags = [gc.DEBUG_STATS, gc.DEBUG_COLLECTABLE, gc.DEBUG_UNCOLLECTABLE, gc.DEBUG_SAVEALL]
seen = 0
for flag in flags:
    assert isinstance(flag, int) and flag != 0
    assert flag & seen == 0
    seen |= flag
