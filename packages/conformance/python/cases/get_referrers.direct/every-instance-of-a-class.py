# claim: get_referrers.direct
# profiles: 2.7..

import gc


class Node(object):
    pass


def listed(found, *candidates):
    return any(each is candidate for each in found for candidate in candidates)


item = Node()
instances = [Node() for _ in range(20)]
for number, instance in enumerate(instances[10:]):
    setattr(instance, "attribute%d" % number, [])
for attempt in "first", "second":
    found = gc.get_referrers(Node)
    assert all(listed(found, each) for each in instances), attempt
