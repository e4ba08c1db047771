# claim: enable.starts
# profiles: 2.7..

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
gc.enable()
for size in (20000, 3, 20000):
    for generation in (0, 2):
        ring = new_ring(size)
        watched = weakref.ref(ring)
        gc.collect(generation)
        del ring
        assert allocate_until(lambda: watched() is None), (size, generation)
