# claim: collect.reachable
# profiles: 2.7..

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
gc.enable()
holder = [new_ring(5000)]
watched = weakref.ref(holder[0].previous)
for _ in range(4):
    old = Cycle()
    old_watched = weakref.ref(old)
    gc.collect(1)
    del old
    # The ring is old, and all that holds it is a young list.
    holder = [holder.pop().previous]
    allocate_until(lambda: old_watched() is None)
    assert watched() is not None
node = holder[0]
for _ in range(5000):
    node = node.previous
assert node is holder[0]
