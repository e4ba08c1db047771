# claim: freeze.ignored
# profiles: 3.8..

import gc
import weakref


class Node:
    pass


gc.disable()
node = Node()
node.cycle = node
ref = weakref.ref(node)
del node


def collect_automatically():
    gc.set_threshold(100)
    gc.enable()
    return [[] for _ in range(10000)]


gc.freeze()
collect_automatically()
gc.collect()
assert ref() is not None
