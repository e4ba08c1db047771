# claim: is_tracked.containers
# profiles: 2.7..

import gc


class Node(object):
    pass


survivors = [], {"a": []}, ([],), Node()
gc.collect()
for value in survivors:
    assert gc.is_tracked(value) is True, value
