# claim: get_objects.all
# profiles: 2.7..

import gc

atoms = [1.5, "text", b"bytes", 10 ** 30]
listed = set(map(id, gc.get_objects()))
untracked = [atom for atom in atoms if id(atom) in listed and not gc.is_tracked(atom)]
assert not untracked
