# claim: get_referrers.garbage
# profiles: 2.7..

import gc

gc.disable()
held = []
holder = {"held": held, "is the holder": True}
holder["itself"] = holder
gc.get_referrers(held)
del holder
gc.collect()
dicts = [each for each in gc.get_referrers(held) if type(each) is dict]
assert not any("is the holder" in each for each in dicts)
