# claim: is_finalized.reports
# profiles: 3.9..
# assumes: refcounting

import gc

risen = []


class Lazarus:
    def __del__(self):
        risen.append(self)


Lazarus()
assert gc.is_finalized(risen[0]) is True
