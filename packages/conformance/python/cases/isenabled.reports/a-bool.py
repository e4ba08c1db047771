# claim: isenabled.reports
# profiles: 3.8..

import gc

gc.enable()
assert gc.isenabled() is True
gc.disable()
assert gc.isenabled() is False
