# claim: callbacks.figures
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


figures = []
gc.callbacks.append(lambda phase, info: phase == "stop" and figures.append(info["uncollectable"]))
Legacy()
allocate_until(lambda: gc.garbage)
assert sum(figures) >= 1
gc.garbage.pop().itself = None
