# claim: debug.stats
# profiles: 2.7.. except 3.13 3.14

import gc
import sys


class Stream(object):
    text = ""

    def write(self, text):
        self.text += text

    def flush(self):
        pass


gc.disable()
sys.stderr = Stream()
gc.set_debug(gc.DEBUG_STATS)
for generation in (0, 1, 2):
    sys.stderr.text = ""
    gc.collect(generation)
    assert sys.stderr.text, generation
