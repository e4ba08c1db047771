# claim: collect.full
# profiles: 2.7..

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


def tie(node):
    other = Node()
    other.__dict__ = {"atom": 0}
    gc.collect()
    other.back = node
    return other


assert is_freed(tie)
assert is_freed(lambda node: vars(node))
