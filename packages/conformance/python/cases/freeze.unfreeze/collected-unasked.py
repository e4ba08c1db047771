# claim: freeze.unfreeze
# profiles: 3.8..

import gc
import weakref


class Node(object):
    pass


def new_ring(size):
    nodes = [Node() for _ in range(size)]
    for i, node in enumerate(nodes):
        node.itself, node.previous = node, nodes[i - 1]
    return nodes[0]


def allocate_until(is_done):
    kept = []
    for _ in range(600):
        kept.append([[None] * 6 for _ in range(1000)])
        if is_done():
            return True
    return False


gc.set_threshold(100, 2, 2)
held = new_ring(1000)
watched = weakref.ref(held)
gc.freeze()
del held
gc.unfreeze()
assert allocate_until(lambda: watched() is None)
