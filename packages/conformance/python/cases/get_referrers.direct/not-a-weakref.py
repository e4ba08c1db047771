# claim: get_referrers.direct
# profiles: 2.7..

import gc
import weakref


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
box, ref = [item], weakref.ref(item)
found = gc.get_referrers(item)
assert listed(found, box)
assert not listed(found, ref)
