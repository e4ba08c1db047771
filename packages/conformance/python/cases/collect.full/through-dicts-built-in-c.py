# claim: collect.full
# profiles: 2.7..

import gc
import weakref


class Node(object):
    pass


def is_freed(tie):
    node = Node()
    node.holder = tie(node)
    watched = weakref.ref(node)
    del node
    for _ in range(3):
        gc.collect()
    return watched() is None


def of_atoms(change):
    table = {"a": 0}
    gc.collect()
    change(table)
    return table


assert is_freed(lambda node: {"a": node}.copy())
assert is_freed(lambda node: dict({"a": node}))
assert is_freed(lambda node: dict([("a", node)]))
assert is_freed(lambda node: dict.fromkeys("ab", node))
assert is_freed(lambda node: dict.fromkeys({node}))
assert is_freed(lambda node: (lambda **keywords: keywords)(a=node))
assert is_freed(lambda node: of_atoms(lambda table: table.update({"a": node})))
assert is_freed(lambda node: of_atoms(lambda table: table.setdefault("b", node)))
assert is_freed(lambda node: of_atoms(lambda table: table.__setitem__("a", node)))
assert is_freed(lambda node: of_atoms(lambda table: table.__setitem__(node, 0)))
