# claim: is_tracked.containers
# profiles: 2.7..

import gc
from collections import OrderedDict, defaultdict, deque

for value in deque([[]]), OrderedDict(a=[]), defaultdict(list, a=[]):
    assert gc.is_tracked(value) is True, value
