# claim: collect.result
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
held = [Twin() for _ in range(100)]
del held
assert gc.collect() >= 100
