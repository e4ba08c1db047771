# claim: is_tracked.containers
# profiles: 2.7..

import gc


class Node(object):
    pass


for value in {Node()}, frozenset([Node()]):
    assert gc.is_tracked(value) is True, value
