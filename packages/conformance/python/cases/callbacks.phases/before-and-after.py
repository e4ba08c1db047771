# claim: callbacks.phases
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
is_alive = {}
gc.callbacks.append(lambda phase, info: is_alive.setdefault(phase, ref() is not None))
gc.collect()
assert is_alive == {"start": True, "stop": False}
