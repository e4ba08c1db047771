# claim: freeze.ignored
# profiles: 3.8..

import gc
import weakref


class Node(object):
    pass


class Cycle(object):
    def __init__(self):
        self.itself = self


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
frozen = weakref.ref(held)
gc.freeze()
del held
for _ in range(3):
    held = Cycle()
    old = weakref.ref(held)
    gc.collect()
    del held
    allocate_until(lambda: old() is None)
    assert frozen() is not None
