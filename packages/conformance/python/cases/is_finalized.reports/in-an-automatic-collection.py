# claim: is_finalized.reports
# profiles: 3.9..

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


class Rising(Cycle):
    def __del__(self):
        risen.append(self)


risen = []
assert not gc.is_finalized(Rising())
assert allocate_until(lambda: risen)
assert gc.is_finalized(risen[0])
