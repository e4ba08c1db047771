# claim: garbage.del-is-collected
# profiles: 3.8..

import gc


class Cycle(object):
    def __init__(self):
        self.itself = self


def allocate_until(is_done):
    kept = []
    for _ in range(600):
        kept.append([[None] * 6 for _ in range(1000)])
        if is_done():
            return True
    return False


class Finalized(Cycle):
    def __del__(self):
        finalized.append(True)


gc.set_threshold(100, 2, 2)
for is_old in (False, True):
    finalized = []
    held = Finalized()
    if is_old:
        gc.collect()
    del held
    assert allocate_until(lambda: finalized), is_old
    assert not gc.garbage
