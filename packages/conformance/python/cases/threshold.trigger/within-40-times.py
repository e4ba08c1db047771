# claim: threshold.trigger
# profiles: 3.8..

import gc


class Node(object):
    pass


# A free-threaded build may wait for 40 times threshold 0 while its memory does not grow. Its
# threads report allocations in batches, so it can be about 4,000 objects later than that.
phases = []
gc.set_threshold(1000)
gc.collect()
gc.callbacks.append(lambda phase, info: phases.append(phase))
kept = [Node() for _ in range(50 * 1000)]
assert phases
