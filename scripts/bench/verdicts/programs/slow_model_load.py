# truth: healthy
"""A model's shards load for 8 seconds, and then it answers requests and keeps nothing."""

import array

from _pace import ticks

shards = [array.array("d", [tick / 3]) * 20_000 for tick in ticks(8)]

for tick in ticks(13):
    answer = sum(shard[tick] for shard in shards)
