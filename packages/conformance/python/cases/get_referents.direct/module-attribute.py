# claim: get_referents.direct
# profiles: 2.7..

import gc
import types


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
holder = types.ModuleType("local")
holder.attribute = item
found = gc.get_referents(holder)
assert listed(found, item, holder.__dict__)
