# claim: get_referents.direct
# profiles: 2.7..

import gc


def has(objects, wanted):
    return any(each is wanted for each in objects)


held = []
for inner in ([held], (held,), {0: held}):
    assert has(gc.get_referents([inner]), inner)
    assert not has(gc.get_referents([inner]), held), inner
