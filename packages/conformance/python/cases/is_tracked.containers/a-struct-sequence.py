# claim: is_tracked.containers
# profiles: 3.8..

import gc
import time

assert gc.is_tracked(time.struct_time([[]] * 9))
