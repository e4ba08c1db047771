# claim: threshold.get
# profiles: 2.7..

import gc

gc.set_threshold(900, 8, 7)
thresholds = gc.get_threshold()
for call in (gc.disable, gc.collect, gc.enable, gc.collect):
    call()
    assert gc.get_threshold() == thresholds, call
