# claim: is_finalized.reports
# profiles: 3.9..

import gc

risen = []


class Lazarus(int):
    def __del__(self):
        risen.append(self)


lazarus = Lazarus()
assert gc.is_finalized(lazarus) is False
del lazarus
for _ in range(3):
    gc.collect()
assert gc.is_finalized(risen[0]) is True
