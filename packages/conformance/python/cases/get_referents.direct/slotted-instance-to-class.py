# claim: get_referents.direct
# profiles: 2.7..

import gc


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
item = type("Slotted", (object,), {"__slots__": ("slot",)})
holder = item()
found = gc.get_referents(holder)
assert listed(found, item)
