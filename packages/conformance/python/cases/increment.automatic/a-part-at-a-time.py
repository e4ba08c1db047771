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


gc.set_threshold(500)
held = [Cycle() for _ in range(20000)]
watched = [weakref.ref(each) for each in held[::100]]
gc.collect()
del held
alive = set()


def is_all_freed():
    alive.add(sum([each() is not None for each in watched]))
    return 0 in alive


assert allocate_until(is_all_freed)
assert alive - {0, len(watched)}
