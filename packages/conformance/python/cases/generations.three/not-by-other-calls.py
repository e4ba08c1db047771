# claim: generations.three
# profiles: 3.8.. except 3.13 3.14

import gc

gc.disable()
young = []
gc.set_threshold(500, 5, 5)
gc.set_debug(0)
gc.get_stats()
assert any(each is young for each in gc.get_objects(0))
