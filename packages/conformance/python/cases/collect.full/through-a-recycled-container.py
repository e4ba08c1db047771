# claim: collect.full
# profiles: 2.7..

import gc
import weakref


class Node(object):
    pass


def has(objects, wanted):
    return any(each is wanted for each in objects)


def is_freed(tie):
    node = Node()
    node.holder = tie(node)
    watched = weakref.ref(node)
    del node
    for _ in range(3):
        gc.collect()
    return watched() is None


def recycled(make):
    # Dead containers of atoms fill the free lists, after a collection has untracked them.
    dead = [make(i) for i in range(200)]
    gc.collect()
    del dead
    return make


assert is_freed(recycled(lambda item: (item, 0)))
assert is_freed(recycled(lambda item: {"key": item}))
assert is_freed(recycled(lambda item: [item]))
