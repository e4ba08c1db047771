# claim: collect.invalid
# profiles: 2.7..

import gc


def is_refused(generation):
    try:
        gc.collect(generation)
    except ValueError:
        return True
    return False


for generation in (3, 4, 256, 65536, -1, -2, -3, -256):
    assert is_refused(generation), generation
