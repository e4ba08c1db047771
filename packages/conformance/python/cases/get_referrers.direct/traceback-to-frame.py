# claim: get_referrers.direct
# profiles: 2.7..

import gc
import sys


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()


def catch():
    try:
        raise ValueError
    except ValueError:
        return sys.exc_info()[2]


holder = catch()
item = holder.tb_frame
found = gc.get_referrers(item)
assert listed(found, holder)
