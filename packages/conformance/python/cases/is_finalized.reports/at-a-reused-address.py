# claim: is_finalized.reports
# profiles: 3.9..

import gc


class Cycle(object):
    def __init__(self):
        self.itself = self


class Mortal(Cycle):
    def __del__(self):
        pass


for _ in range(3):
    held = [Mortal() for _ in range(100)]
    assert not any(map(gc.is_finalized, held))
    del held
    gc.collect()
