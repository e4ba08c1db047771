# claim: collect.free-lists
# profiles: 3.8..

import gc
import sys

if not getattr(sys, "getallocatedblocks", int)():
    raise SystemExit("skipped: needs sys.getallocatedblocks")
gc.disable()
for collect in (lambda: gc.collect(), lambda: gc.collect(2)):
    held = [(None,) * size for size in (2, 3, 4) for _ in range(2000)]
    before = sys.getallocatedblocks()
    del held
    collect()
    freed = before - sys.getallocatedblocks()
    # The page lets some items stay in the free lists.
    assert freed > 4500
