# claim: increment.automatic
# profiles: 3.13 3.14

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


gc.set_threshold(500, 10, 10 ** 6)
for generation in (0, 2, 0):
    ring = new_ring(20000)
    watched = weakref.ref(ring)
    gc.collect(generation)
    del ring
    assert allocate_until(lambda: watched() is None), generation
