# claim: debug.saveall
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


sys.stderr = Stream()
for flag in (0, gc.DEBUG_STATS, gc.DEBUG_COLLECTABLE, gc.DEBUG_UNCOLLECTABLE):
    gc.set_debug(flag)
    drop_cycles(3)
    gc.collect()
    assert len(gc.garbage) == 0, flag
