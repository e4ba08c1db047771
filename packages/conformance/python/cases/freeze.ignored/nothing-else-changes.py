# claim: freeze.ignored
# profiles: 3.8..

import gc

for switch, is_on in [(gc.disable, False), (gc.enable, True)]:
    switch()
    gc.freeze()
    assert gc.isenabled() == is_on
