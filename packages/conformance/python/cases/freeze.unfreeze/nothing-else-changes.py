# claim: freeze.unfreeze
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
gc.unfreeze()
gc.freeze()
gc.unfreeze()
assert ref() is not None
assert not gc.isenabled()
