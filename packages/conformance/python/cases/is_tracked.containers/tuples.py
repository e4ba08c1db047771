# claim: is_tracked.containers
# profiles: 2.7..

import gc

for value in ([],), (1, []), tuple([[]]), (([],),):
    assert gc.is_tracked(value) is True, value
