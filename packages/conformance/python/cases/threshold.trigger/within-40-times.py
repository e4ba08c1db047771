# claim: threshold.trigger
# profiles: 3.8..

import gc


class Node(object):
    pass


# A free-threaded build may wait this long while its memory does not grow, and no longer.
phases = []
gc.set_threshold(100)
gc.collect()
gc.callbacks.append(lambda phase, info: phases.append(phase))
kept = [Node() for _ in range(41 * 100 + 1000)]
assert phases
