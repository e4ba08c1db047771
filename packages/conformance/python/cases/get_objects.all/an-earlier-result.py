# claim: get_objects.all
# profiles: 2.7..

import gc


def has(objects, wanted):
    return any(each is wanted for each in objects)


earlier = gc.get_objects()
later = gc.get_objects()
has_itself, has_earlier = has(later, later), has(later, earlier)
del earlier[:], later[:]
assert not has_itself
assert has_earlier
