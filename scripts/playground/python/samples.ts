// The page offers these programs by their titles, and opens with the first.

export const SAMPLES: Readonly<Record<string, string>> = {
  "A cycle waits for the collector": `import gc

class Node:
    def __init__(self, name):
        self.name = name

    def __del__(self):
        print("goodbye,", self.name)

a = Node("a")
b = Node("b")
a.partner = b
b.partner = a
gc.collect(0)  # Both grow older.

box = [Node("c")]
del a, b    # The cycle stays.
del box[0]  # This dies at once.
print("collected", gc.collect())
`,
  "Reference counts": `import sys

class Node:
    def __del__(self):
        print("freed")

a = Node()
# The argument is one more reference.
print(sys.getrefcount(a))
box = {"first": a, "second": a}
print(sys.getrefcount(a))
del a
del box["first"]
box["second"] = None
print("done")
`,
  "A weakref avoids the cycle": `import weakref

class Node:
    pass

def report(ref):
    print("the parent is gone")

parent = Node()
child = Node()
parent.children = [child]
child.parent = weakref.ref(parent, report)
print(child.parent() is parent)
del parent
print(child.parent())
`,
  "__del__ resurrects its object": `class Phoenix:
    def __del__(self):
        global saved
        saved = self
        print("resurrected")

bird = Phoenix()
del bird
# Python 3 runs __del__ only once.
# Compare it with 2.7.
del saved
print("done")
`,
  "__del__ in a cycle (try 2.7)": `import gc

class File:
    def __del__(self):
        print("closed")

log = File()
log.owner = log
del log
gc.collect()
print("uncollectable:", len(gc.garbage))
`,
  "Old garbage outlives a young collection": `import gc

old = []
old.append(old)
gc.collect()

young = []
young.append(young)
del old, young
print("young:", gc.collect(0))
print("full:", gc.collect())
`,
  "Automatic collection": `import gc
import weakref

class Node:
    pass

first = Node()
first.me = first
watch = weakref.ref(first)
del first
print("freed:", watch() is None)

# Enough allocations start a collection.
for i in range(50000):
    ring = []
    ring.append(ring)
print("freed:", watch() is None)
`,
  "Untracked tuples and dicts (try 3.14)": `import gc

n = 1
point = (n, n)
table = {"n": n}
print(gc.is_tracked(point))
print(gc.is_tracked(table))
gc.collect()
print(gc.is_tracked(point))
table["rows"] = []
print(gc.is_tracked(table))
`,
  "Frozen objects are never collected": `import gc

ring = []
ring.append(ring)
gc.freeze()
del ring
print("frozen:", gc.collect())
gc.unfreeze()
print("unfrozen:", gc.collect())
`,
  "DEBUG_SAVEALL shows the garbage": `import gc

gc.set_debug(gc.DEBUG_SAVEALL)
config = {}
config["parents"] = [config]
del config
gc.collect()
print(gc.garbage)

gc.set_debug(0)
del gc.garbage[:]
print("collected", gc.collect())
`,
  "An empty program": "import gc\n\n",
};
