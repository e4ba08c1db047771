# claim: get_referrers.direct
# profiles: 2.7..

import gc


class Twin(object):
    """A cycle that is equal to every other Twin."""

    def __init__(self):
        self.itself = self

    def __eq__(self, other):
        return isinstance(other, Twin)

    def __hash__(self):
        return 0


def has(objects, wanted):
    return any(each is wanted for each in objects)


first, second, third = Twin(), Twin(), Twin()
holders = [first], [second], [third]
found = gc.get_referrers(first, second)
assert [has(found, holder) for holder in holders] == [True, True, False]
