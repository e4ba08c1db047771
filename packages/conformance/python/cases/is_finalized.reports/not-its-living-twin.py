# claim: is_finalized.reports
# profiles: 3.9..

import gc

risen = []


class Lazarus:
    def __del__(self):
        risen.append(self)


Lazarus.__eq__, Lazarus.__hash__ = lambda self, other: True, lambda self: 0
twin = Lazarus()
Lazarus()
for _ in range(3):
    gc.collect()
assert gc.is_finalized(risen[0]) is True
assert gc.is_finalized(twin) is False
