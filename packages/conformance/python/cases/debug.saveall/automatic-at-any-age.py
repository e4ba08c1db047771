# claim: debug.saveall
# profiles: 2.7..

import gc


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
for is_old in (False, True, False):
    ring = new_ring(1000)
    ring.mark = mark = object()
    if is_old:
        gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    del ring
    assert allocate_until(
        lambda: mark in [getattr(each, "mark", 0) for each in gc.garbage if type(each) is Node]
    ), is_old
    gc.set_debug(0)
