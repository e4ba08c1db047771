# claim: get_objects.young-and-old
# profiles: 3.13 3.14

import gc


def has(objects, wanted):
    return any(each is wanted for each in objects)


gc.disable()
young = []
assert has(gc.get_objects(generation=0), young)
assert gc.get_objects(generation=1) == []
assert not has(gc.get_objects(generation=2), young)
assert has(gc.get_objects(generation=None), young)
