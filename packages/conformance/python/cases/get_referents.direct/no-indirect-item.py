# claim: get_referents.direct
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
assert listed(gc.get_referents(box), item)
for kind, holder in holders.items():
    assert not listed(gc.get_referents(holder), item), kind
