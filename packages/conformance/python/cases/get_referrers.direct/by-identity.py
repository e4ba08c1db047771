# claim: get_referrers.direct
# profiles: 2.7..

import gc


def has(objects, wanted):
    return any(each is wanted for each in objects)


held, equal = [], []
holder, holder_of_equal = [held], [equal]
assert has(gc.get_referrers(held), holder)
assert not has(gc.get_referrers(held), holder_of_equal)
