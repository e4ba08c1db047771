# claim: collect.full
# profiles: 3.8..

import gc
import itertools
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


def tie(node):
    results = itertools.combinations([0, node], 1)
    next(results)
    # The collection may untrack the iterator's spare tuple, which holds only atoms so far.
    gc.collect()
    return next(results)


assert is_freed(tie)
