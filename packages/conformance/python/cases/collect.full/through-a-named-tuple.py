# claim: collect.full
# profiles: 2.7..

import collections
import gc
import weakref


class Node(object):
    pass


def is_freed(tie):
    node = Node()
    node.holder = tie(node)
    watched = weakref.ref(node)
    del node
    for _ in range(3):
        gc.collect()
    return watched() is None


Pair = collections.namedtuple("Pair", "first second")
assert is_freed(lambda node: Pair(0, node))
assert is_freed(lambda node: Pair(0, 0)._replace(second=node))
