# claim: get_objects.generation
# profiles: 3.8.. except 3.13 3.14

import gc


def has(objects, wanted):
    return any(each is wanted for each in objects)


for generation in (0, 1, 2, None):
    result = gc.get_objects(generation)
    is_list, has_itself = isinstance(result, list), has(result, result)
    del result
    assert is_list and not has_itself, generation
