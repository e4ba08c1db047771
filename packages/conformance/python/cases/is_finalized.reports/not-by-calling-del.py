# claim: is_finalized.reports
# profiles: 3.9..

import gc

risen = []


class Lazarus:
    def __del__(self):
        risen.append(self)


lazarus = Lazarus()
lazarus.__del__()
assert gc.is_finalized(lazarus) is False
