# claim: get_stats.uncollectable
# profiles: 3.8..

import gc
from _testcapi import with_tp_del


@with_tp_del
class Legacy:
    def __init__(self):
        self.itself = self

    def __tp_del__(self):
        pass


def allocate_until(is_done):
    kept = []
    for _ in range(600):
        kept.append([[None] * 6 for _ in range(1000)])
        if is_done():
            return True
    return False


def total():
    return sum([each["uncollectable"] for each in gc.get_stats()])


before = total()
Legacy()
allocate_until(lambda: gc.garbage)
assert total() > before
gc.garbage.pop().itself = None
