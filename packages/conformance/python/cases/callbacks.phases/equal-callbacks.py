# claim: callbacks.phases
# profiles: 3.8..

import gc


class Twin(object):
    """A cycle that is equal to every other Twin."""

    def __init__(self):
        self.itself = self

    def __eq__(self, other):
        return isinstance(other, Twin)

    def __hash__(self):
        return 0


phases = []


class Callback(Twin):
    def __call__(self, phase, info):
        phases.append(phase)


callback = Callback()
gc.disable()
gc.callbacks.extend([callback, callback, Callback()])
gc.collect()
assert phases == ["start"] * 3 + ["stop"] * 3
