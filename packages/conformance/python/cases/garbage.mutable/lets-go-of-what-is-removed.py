# claim: garbage.mutable
# profiles: 2.7..

import gc
import weakref


class Node(object):
    pass


node = Node()
node.cycle = node
ref = weakref.ref(node)
gc.garbage.append(node)
del node
gc.collect()
assert ref() is not None
del gc.garbage[:]
for _ in range(3):
    gc.collect()
assert ref() is None
