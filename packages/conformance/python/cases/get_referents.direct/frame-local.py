# claim: get_referents.direct
# profiles: 2.7..

import gc
import sys


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
holder = (lambda local: sys._getframe())(item)
found = gc.get_referents(holder)
assert listed(found, item, holder.f_locals)
