# claim: get_referents.direct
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
for kind, holder in holders.items():
    assert any(each is held for each in gc.get_referents(holder)), kind
