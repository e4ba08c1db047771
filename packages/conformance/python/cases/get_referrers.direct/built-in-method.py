# claim: get_referrers.direct
# profiles: 2.7..

import gc


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
item = [item]
holder = item.append
found = gc.get_referrers(item)
assert listed(found, holder)
