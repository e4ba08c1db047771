# claim: debug.saveall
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


gc.disable()
gc.set_debug(gc.DEBUG_SAVEALL)
for _ in range(2):
    addresses = {id(Twin()) for _ in range(10)}
    gc.collect()
    assert addresses <= set(map(id, gc.garbage))
