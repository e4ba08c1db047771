# claim: get_objects.all
# profiles: 2.7..

import gc

equals = [[] for _ in range(5000)]
missing = len(set(map(id, equals)) - set(map(id, gc.get_objects())))
assert missing == 0
