# claim: increment.automatic
# profiles: 3.13 3.14

import gc
import weakref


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


gc.set_threshold(500, 10, 10 ** 6)
held = [Cycle() for _ in range(5)]
gc.collect()
# The later ones are still alive during the passes that free the earlier ones.
while held:
    watched = weakref.ref(held.pop())
    assert allocate_until(lambda: watched() is None), len(held)
