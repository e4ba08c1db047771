# claim: is_tracked.containers
# profiles: 2.7..

import gc


class Node(object):
    pass


assert gc.is_tracked({Node(): 1}) is True
