# claim: is_finalized.reports
# profiles: 3.9..

import gc


class Node(object):
    pass


values = 0, "a", None, object(), [], {}, {"a": []}, Node(), Node
gc.collect()
for value in values:
    assert gc.is_finalized(value) is False, value
