# claim: get_objects.all
# profiles: 2.7..

import gc

first = gc.get_objects()
assert isinstance(first, list)
assert gc.get_objects() is not first
del first[:]
