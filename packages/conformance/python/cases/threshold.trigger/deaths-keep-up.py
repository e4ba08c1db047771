# claim: threshold.trigger
# profiles: 3.8..
# assumes: refcounting

import gc


class Node(object):
    pass


phases = []
gc.set_threshold(500)
gc.collect()
gc.callbacks.append(lambda phase, info: phases.append(phase))
for _ in range(50000):
    Node()
assert not phases
