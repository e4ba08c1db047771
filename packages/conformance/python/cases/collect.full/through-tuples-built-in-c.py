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


def slowly(node):
    for i in range(100):
        if i % 25 == 0:
            gc.collect()
        yield i
    yield node


assert is_freed(lambda node: tuple(slowly(node)))
assert is_freed(lambda node: (0,) + (node,))
assert is_freed(lambda node: (node,) * 3)
assert is_freed(lambda node: (0, node, 0)[1:])
assert is_freed(lambda node: {0: node}.popitem())
assert is_freed(lambda node: (lambda *arguments: arguments)(0, node))
