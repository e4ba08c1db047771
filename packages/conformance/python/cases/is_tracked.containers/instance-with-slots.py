# claim: is_tracked.containers
# profiles: 2.7..

import gc


class Slotted(object):
    __slots__ = ("slot",)


instance = Slotted()
instance.slot = []
assert gc.is_tracked(instance) is True
