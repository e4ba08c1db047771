# claim: get_referrers.direct
# profiles: 2.7..

import gc


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
box = [item]
instance = Node()
instance.attribute = box
holders = {
    "instance": instance,
    "class": type("Local", (object,), {"attribute": box}),
    "default": lambda default=box: None,
    "closure": (lambda free: lambda: free)(box),
    "method": box.append,
    "generator": (each for each in [box]),
    "exception": ValueError(box),
}
found = gc.get_referrers(item)
assert listed(found, box)
for kind, holder in holders.items():
    assert not listed(found, holder), kind
