# claim: get_referrers.direct
# profiles: 2.7..

import gc


def has(objects, wanted):
    return any(each is wanted for each in objects)


atom = object()
holder = [atom]
assert has(gc.get_referrers(atom), holder)
