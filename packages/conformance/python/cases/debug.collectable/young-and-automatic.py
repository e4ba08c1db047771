# claim: debug.collectable
# profiles: 3.8.. except 3.14
# contradiction: CPython 3.14.2 spends some increments on marking, and then collects and counts
#   nothing.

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


def collect_automatically():
    gc.set_threshold(100)
    gc.enable()
    return [[] for _ in range(10000)]


gc.disable()
sys.stderr = Stream()
gc.set_debug(gc.DEBUG_COLLECTABLE)
for kind, collect in [("young", lambda: gc.collect(0)), ("auto", collect_automatically)]:
    sys.stderr.text = ""
    drop_cycles(10)
    collect()
    assert sys.stderr.text, kind
