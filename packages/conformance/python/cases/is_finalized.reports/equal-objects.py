# claim: is_finalized.reports
# profiles: 3.9..

import gc


class Twin(object):
    """A cycle that is equal to every other Twin."""

    def __init__(self):
        self.itself = self

    def __eq__(self, other):
        return isinstance(other, Twin)

    def __hash__(self):
        return 0


class Rising(Twin):
    def __del__(self):
        risen.append(self)


risen = []
alive = Rising()
Rising()
gc.collect()
assert gc.is_finalized(risen[0])
assert not gc.is_finalized(alive)
