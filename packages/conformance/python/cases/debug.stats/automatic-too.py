# claim: debug.stats
# profiles: 2.7..

import gc
import sys


class Stream(object):
    text = ""

    def write(self, text):
        self.text += text

    def flush(self):
        pass


def collect_automatically():
    gc.set_threshold(100)
    gc.enable()
    return [[] for _ in range(10000)]


sys.stderr = Stream()
gc.set_debug(gc.DEBUG_STATS)
collect_automatically()
assert sys.stderr.text
