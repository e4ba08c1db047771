# claim: collect.full
# profiles: 3.8..

import gc
import weakref


class Node(object):
    pass


async def generate(local):
    yield


def tie(node):
    node.holder = generate(node)
    list(node.holder.asend(None))


def dead_cycle():
    node = Node()
    tie(node)
    return weakref.ref(node)


ref = dead_cycle()
for _ in range(3):
    gc.collect()
assert ref() is None
