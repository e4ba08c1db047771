# claim: debug.collectable
# profiles: 3.8..

import gc
import sys


class Stream(object):
    text = ""

    def write(self, text):
        self.text += text

    def flush(self):
        pass


def drop_cycles(count):
    for _ in range(count):
        cycle = []
        cycle.append(cycle)


gc.disable()
sys.stderr = Stream()
gc.set_debug(gc.DEBUG_COLLECTABLE)
living = [[] for _ in range(300)]
found = gc.collect()
about_the_living, sys.stderr.text = len(sys.stderr.text), ""
assert found or not about_the_living
drop_cycles(300)
gc.collect()
assert len(sys.stderr.text) > about_the_living
