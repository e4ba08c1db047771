# claim: callbacks.phases
# profiles: 3.8..

import gc

gc.disable()
calls = []
assert isinstance(gc.callbacks, list)
gc.callbacks.append(lambda *positional, **named: calls.append((positional, named)))
gc.collect()
assert [(len(positional), named) for positional, named in calls] == [(2, {}), (2, {})]
assert [phase for (phase, _), _ in calls] == ["start", "stop"]
assert all(isinstance(info, dict) for (_, info), _ in calls)
