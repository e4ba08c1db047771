# claim: debug.stderr
# profiles: 2.7..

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
first = sys.stderr = Stream()
gc.set_debug(gc.DEBUG_STATS | gc.DEBUG_LEAK)
drop_cycles(3)
gc.collect()
so_far = first.text
second = sys.stderr = Stream()
drop_cycles(3)
gc.collect()
assert so_far and second.text
assert first.text == so_far
