# claim: collect.reachable
# profiles: 2.7..

import gc
import weakref


class Cycle(object):
    def __init__(self):
        self.itself = self


class Held(object):
    def __init__(self):
        self.finalized, self.cycle = False, Cycle()
        self.watched = weakref.ref(self.cycle)

    def __del__(self):
        self.finalized = True


def collect(*ignored):
    [[] for _ in range(5000)]  # Enough to start an automatic collection.
    gc.collect()


def check(held, *ignored):
    assert not held.finalized and held.watched() is held.cycle.itself


try:
    try:
        raise ValueError(Held())
    finally:
        collect()
except ValueError as error:
    check(error.args[0])
