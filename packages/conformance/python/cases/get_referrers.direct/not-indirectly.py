# claim: get_referrers.direct
# profiles: 2.7..

import gc


def has(objects, wanted):
    return any(each is wanted for each in objects)


held = []
for inner in ([held], (held,), {0: held}):
    outer = [inner]
    assert not has(gc.get_referrers(held), outer), inner
    assert not has(gc.get_referrers(inner), held), inner
