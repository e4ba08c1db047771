# claim: collect.full
# profiles: 2.7..

import gc
import weakref


class Twin(object):
    """A cycle that is equal to every other Twin."""

    def __init__(self):
        self.itself = self

    def __eq__(self, other):
        return isinstance(other, Twin)

    def __hash__(self):
        return 0


alive = Twin()
watched = [weakref.ref(Twin()) for _ in range(10)]
for _ in range(3):
    gc.collect()
assert all(each() is None for each in watched)
assert alive.itself is alive
