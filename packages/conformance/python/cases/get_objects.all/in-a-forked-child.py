# claim: get_objects.all
# profiles: 2.7..

import gc
import os


class Node(object):
    pass


def has(objects, wanted):
    return any(each is wanted for each in objects)


def holds_in_a_child(check):
    try:
        pid = os.fork()
    except (AttributeError, OSError):
        raise SystemExit("skipped: needs os.fork")
    if pid == 0:
        try:
            os._exit(0 if check() else 1)
        finally:
            os._exit(2)
    return os.waitpid(pid, 0)[1] == 0


inherited = Node()
gc.get_objects()
assert holds_in_a_child(lambda: has(gc.get_objects(), inherited))
