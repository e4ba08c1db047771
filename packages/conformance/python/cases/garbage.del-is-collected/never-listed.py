# claim: garbage.del-is-collected
# profiles: 3.8..

import gc


class Finalized:
    def __del__(self):
        pass


first, second = Finalized(), Finalized()
first.other, second.other = second, first
del first, second
for _ in range(3):
    gc.collect()
    assert not any(isinstance(each, Finalized) for each in gc.garbage)
