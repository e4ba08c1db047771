# claim: is_tracked.containers
# profiles: 2.7..

import gc

assert gc.is_tracked([]) is True
