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


stdout = sys.stdout
out, err = sys.stdout, sys.stderr = Stream(), Stream()
try:
    gc.set_debug(gc.DEBUG_STATS | gc.DEBUG_LEAK)
    drop_cycles(3)
    gc.collect()
    gc.set_debug(0)
finally:
    sys.stdout = stdout
assert out.text == ""
assert err.text != ""
