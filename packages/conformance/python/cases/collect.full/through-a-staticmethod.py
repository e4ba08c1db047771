# claim: collect.full
# profiles: 2.7..

import gc
import weakref


class Node(object):
    pass


def tie(node):
    node.holder = staticmethod(lambda self: node)


def dead_cycle():
    node = Node()
    tie(node)
    return weakref.ref(node)


ref = dead_cycle()
for _ in range(3):
    gc.collect()
assert ref() is None
