# claim: collect.invalid
# profiles: 3.8..

import gc


def is_refused(generation):
    try:
        gc.collect(generation=generation)
    except ValueError:
        return True
    return False


for generation in (3, -1):
    assert is_refused(generation), generation
