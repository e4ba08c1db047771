# claim: collect.full
# profiles: 3.8..

import gc
import weakref


class Node(object):
    pass


def tie(node):
    try:
        raise ValueError
    except ValueError as error:
        node.holder = error


def dead_cycle():
    node = Node()
    tie(node)
    return weakref.ref(node)


ref = dead_cycle()
for _ in range(3):
    gc.collect()
assert ref() is None
