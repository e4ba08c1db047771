# claim: get_referrers.direct
# profiles: 2.7..

import collections
import gc


class Slotted(object):
    __slots__ = ("slot",)


held, slotted = Slotted(), Slotted()
slotted.slot = held
holders = {
    "list": [held], "tuple": (held,), "dict value": {0: held}, "dict key": {held: 0},
    "set": {held}, "frozenset": frozenset([held]), "deque": collections.deque([held]),
    "slot": slotted,
}
listed = set(map(id, gc.get_referrers(held)))
missing = [kind for kind in holders if id(holders[kind]) not in listed]
assert not missing
