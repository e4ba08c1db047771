# claim: garbage.legacy
# profiles: 3.8..

import gc
from _testcapi import with_tp_del


@with_tp_del
class Legacy:
    def __init__(self):
        self.itself = self

    def __tp_del__(self):
        pass


class Equal(Legacy):
    def __eq__(self, other):
        return isinstance(other, Equal)


with_tp_del(Equal)
gc.disable()
addresses = sorted([id(Equal()) for _ in range(10)])
gc.collect()
assert sorted(map(id, gc.garbage)) == addresses
while gc.garbage:
    gc.garbage.pop().itself = None
