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


def allocate_until(is_done):
    kept = []
    for _ in range(600):
        kept.append([[None] * 6 for _ in range(1000)])
        if is_done():
            return True
    return False


gc.set_threshold(100, 2, 2)
for is_old in (False, True):
    held = Legacy()
    if is_old:
        gc.collect()
    del held
    assert allocate_until(lambda: gc.garbage), is_old
    gc.garbage.pop().itself = None
