# claim: is_tracked.containers
# profiles: 2.7..

import gc


class Node(object):
    pass


empty, of_atoms, of_containers = Node(), Node(), Node()
of_atoms.attribute, of_containers.attribute = 1, []
for value in empty, of_atoms, of_containers:
    assert gc.is_tracked(value) is True, value
