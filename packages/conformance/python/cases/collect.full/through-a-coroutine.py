# claim: collect.full
# profiles: 3.8..

import gc
import weakref


class Node(object):
    pass


async def wait(local):
    await local


def tie(node):
    Node.__await__ = lambda self: iter([None])
    node.holder = wait(node)
    node.holder.send(None)


def dead_cycle():
    node = Node()
    tie(node)
    return weakref.ref(node)


ref = dead_cycle()
for _ in range(3):
    gc.collect()
assert ref() is None
