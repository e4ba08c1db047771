# claim: collect.free-lists
# profiles: 3.8..

import gc
import sys

if not getattr(sys, "getallocatedblocks", int)():
    raise SystemExit("skipped: needs sys.getallocatedblocks")
gc.disable()
for collect in (lambda: gc.collect(), lambda: gc.collect(2)):
    collect()
    before = sys.getallocatedblocks()
    held = [(None,) * size for size in (2, 3, 4) for _ in range(2000)]
    del held
    collect()
    kept = sys.getallocatedblocks() - before
    # The page lets some items stay.
    assert kept < 1500
