# claim: get_objects.young-and-old
# profiles: 3.13 3.14

import gc


class Node(object):
    pass


def has(objects, wanted):
    return any(each is wanted for each in objects)


gc.disable()
old = Node()
gc.collect()
young = Node()
for found in (gc.get_objects(None), gc.get_objects(generation=None)):
    assert has(found, old) and has(found, young)
