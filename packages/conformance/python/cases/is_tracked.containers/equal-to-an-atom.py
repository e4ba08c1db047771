# claim: is_tracked.containers
# profiles: 2.7..

import gc


class Number(int):
    pass


number = Number(1)
number.itself = number
gc.is_tracked(1)
assert gc.is_tracked(number)
assert gc.is_tracked((number,))
assert gc.is_tracked({1: number})
