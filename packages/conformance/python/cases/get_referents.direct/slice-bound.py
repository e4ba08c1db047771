# claim: get_referents.direct
# profiles: 3.8..

import gc


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
holder = slice(item)
found = gc.get_referents(holder)
assert listed(found, item)
