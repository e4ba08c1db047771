# claim: debug.flags
# profiles: 2.7..

import gc
import itertools

flags = [gc.DEBUG_STATS, gc.DEBUG_COLLECTABLE, gc.DEBUG_UNCOLLECTABLE, gc.DEBUG_SAVEALL]
gc.disable()
for chosen in itertools.product(*[(flag, 0) for flag in flags]):
    combined = chosen[0] | chosen[1] | chosen[2] | chosen[3]
    gc.set_debug(combined)
    assert gc.get_debug() == combined
    assert isinstance(gc.get_debug(), int)
