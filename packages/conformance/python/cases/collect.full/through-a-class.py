# claim: collect.full
# profiles: 2.7..

import gc
import weakref


class Node(object):
    pass


def tie(node):
    class Local(Node):
        instance = node
    node.__class__ = Local


def dead_cycle():
    node = Node()
    tie(node)
    return weakref.ref(node)


ref = dead_cycle()
for _ in range(3):
    gc.collect()
assert ref() is None
