# claim: get_referents.direct
# profiles: 2.7..

import gc


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
Node.class_attribute = item
found = gc.get_referents(Node)
namespaces = [each for each in found if type(each) is dict and "class_attribute" in each]
assert listed(found, item) or namespaces
