# claim: is_finalized.reports
# profiles: 3.9..

import gc

risen = []


class Lazarus:
    def __del__(self):
        risen.append(self)


Lazarus()
for _ in range(3):
    gc.collect()
for attempt in range(3):
    assert gc.is_finalized(risen[0]) is True, attempt
    gc.collect()
