# claim: debug.saveall
# profiles: 2.7..

import gc


class Node(object):
    pass


gc.disable()
gc.set_debug(gc.DEBUG_SAVEALL)
node = Node()
node.parts = [node, [node], (node,), {0: node}, {node}, lambda node=node: node]
kinds = {id(part): type(part).__name__ for part in node.parts}
del node
gc.collect()
saved = set(map(id, gc.garbage))
missing = [kinds[key] for key in kinds if key not in saved]
assert not missing
