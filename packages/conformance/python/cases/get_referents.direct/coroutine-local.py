# claim: get_referents.direct
# profiles: 3.8..

import gc


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()


async def wait(local):
    await local
    return local


Node.__await__ = lambda self: iter([None])
holder = wait(item)
holder.send(None)
found = gc.get_referents(holder)
assert listed(found, item, holder.cr_frame)
