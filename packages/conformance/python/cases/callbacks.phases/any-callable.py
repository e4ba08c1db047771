# claim: callbacks.phases
# profiles: 3.8..

import functools
import gc

phases = []


class Listener:
    def __call__(self, phase, info):
        phases.append(phase)


gc.disable()
gc.callbacks.extend([Listener(), Listener().__call__, functools.partial(Listener())])
gc.collect()
assert phases == ["start"] * 3 + ["stop"] * 3
