# claim: get_stats.collected
# profiles: 3.8.. except 3.13 3.14

import gc

gc.disable()
cycle = []
cycle.append(cycle)
gc.collect(0)
before = gc.get_stats()[1]["collected"]
del cycle
gc.collect(1)
assert gc.get_stats()[1]["collected"] > before
