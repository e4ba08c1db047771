# claim: is_finalized.reports
# profiles: 3.9..

import gc

risen = []


class Lazarus:
    def __del__(self):
        risen.append(self)


first, second = Lazarus(), Lazarus()
first.other, second.other = second, first
del first, second
for _ in range(3):
    gc.collect()
assert [gc.is_finalized(each) for each in risen] == [True] * max(len(risen), 1)
