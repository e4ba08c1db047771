# claim: freeze.unfreeze
# profiles: 3.8..

import gc
import weakref


class Node:
    pass


gc.disable()
gc.freeze()
node = Node()
node.cycle = node
ref = weakref.ref(node)
del node
gc.unfreeze()
gc.collect(0)
assert ref() is None
