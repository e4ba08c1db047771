# claim: is_tracked.containers
# profiles: 2.7..

import gc


class Node(object):
    def method(self):
        yield self


for value in Node, lambda: None, Node().method, Node().method(), ValueError([]):
    assert gc.is_tracked(value) is True, value
