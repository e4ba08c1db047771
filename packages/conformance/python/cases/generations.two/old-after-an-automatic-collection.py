# claim: generations.two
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


def has(objects, wanted):
    return any(each is wanted for each in objects)


gc.set_threshold(100, 10, 1000)
survivor = Cycle()
watched = weakref.ref(Cycle())
assert allocate_until(lambda: watched() is None)
gc.disable()
assert has(gc.get_objects(2), survivor)
assert not has(gc.get_objects(0), survivor)
