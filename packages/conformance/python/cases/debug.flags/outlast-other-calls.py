# claim: debug.flags
# profiles: 2.7..

import gc

gc.set_debug(gc.DEBUG_UNCOLLECTABLE)
for call in ["gc.get_debug()", "gc.collect()", "gc.disable()", "gc.enable()"]:
    eval(call)
    assert gc.get_debug() == gc.DEBUG_UNCOLLECTABLE, call
