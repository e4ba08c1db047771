# claim: collect.full
# profiles: 3.8..

import gc
import time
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


assert is_freed(lambda node: time.struct_time([node] * 9))
