# claim: freeze.count
# profiles: 3.8..

import gc


class Twin(object):
    """A cycle that is equal to every other Twin."""

    def __init__(self):
        self.itself = self

    def __eq__(self, other):
        return isinstance(other, Twin)

    def __hash__(self):
        return 0


gc.freeze()
before = gc.get_freeze_count()
held = [Twin() for _ in range(1000)]
gc.freeze()
assert gc.get_freeze_count() >= before + 900
