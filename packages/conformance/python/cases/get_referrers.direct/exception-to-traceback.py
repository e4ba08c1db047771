# claim: get_referrers.direct
# profiles: 3.8..

import gc


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
try:
    raise ValueError
except ValueError as error:
    holder, item = error, error.__traceback__
found = gc.get_referrers(item)
assert listed(found, holder)
