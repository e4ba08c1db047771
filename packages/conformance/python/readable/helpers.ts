// The helper definitions for readable programs. A program includes only the helpers that it uses.

const FINALIZERS = {
  Logged: [],
  Resurrecting: ["kept.append(self)"],
  Unlinking: ["self.s0 = self.s1 = self.s2 = None"],
  Collecting: ['print("collect %d" % gc.collect(0))'],
  Allocating: ['ring = named(self.name + "+", [])', "ring.append(ring)"],
  Throwing: ["raise RuntimeError"],
  Peeking: [
    'for held in [getattr(self, slot, None) for slot in ("s0", "s1", "s2")]:',
    '    if isinstance(held, Ref): print("deref " + (held().name if held() else "none"))',
  ],
  Watching: ['kept.append(Ref(self, says("callback " + self.name + "~")))'],
  Legacy: [],
};

export const CLASS_NAMES = {
  log: "Logged",
  resurrect: "Resurrecting",
  unlink: "Unlinking",
  collect: "Collecting",
  allocate: "Allocating",
  throw: "Throwing",
  peek: "Peeking",
  watch: "Watching",
  legacy: "Legacy",
} as const;

function finalizerClass(kind: keyof typeof FINALIZERS, base: string): [string, string] {
  const isLegacy = kind === "Legacy";
  const lines = [
    ...isLegacy ? ["@_testcapi.with_tp_del"] : [],
    `class ${kind}${base}(${base}):`,
    `    def ${isLegacy ? "__tp_del__" : "__del__"}(self):`,
    ...["note(self.name)", ...FINALIZERS[kind]].map((line) => `        ${line}`),
  ];
  return [kind + base, lines.join("\n")];
}

/** A helper may use only the helpers that come before it. */
const HELPERS: readonly (readonly [name: string, source: string])[] = [
  ["sys", "import sys"],
  ["weakref", "import weakref"],
  ["_testcapi", "import _testcapi"],
  ["kept", "kept = []"],
  ["cycles", "cycles = []"],
  ["callbacks", "callbacks = []"],
  ["finalized", "finalized = []"],
  ["note", 'def note(name): finalized.append(name); print("finalize " + name)'],
  ["three", "def three(item): return (item, item, item)"],
  // One dict with tuples as its keys would allocate, and so change the collector's counts.
  ["NAMES", "NAMES = {}"],
  ["TYPES", "TYPES = {}"],
  ["named", "def named(name, x): NAMES[id(x)] = name; TYPES[id(x)] = type(x); return x"],
  [
    "names",
    "def names(found): return [NAMES[id(x)] for x in found if TYPES.get(id(x)) is type(x)]",
  ],
  [
    "says",
    `def says(text, fails=False):
    def callback(ref):
        print(text)
        if fails: raise RuntimeError
    callbacks.append(callback)  # so that it is never counted as garbage
    return callback`,
  ],
  ["Node", 'class Node(object): __slots__ = "name", "s0", "s1", "s2", "__weakref__"'],
  ["Instance", "class Instance: pass"],
  ["Ref", "class Ref(weakref.ref): pass"],
  ...["Node", "Instance"].flatMap((base) =>
    Object.values(CLASS_NAMES).map((kind) => finalizerClass(kind, base))
  ),
  ["new_cycle", "def new_cycle(kind=Node): node = kind(); node.s0 = node; return node"],
  [
    "close_ring",
    `def close_ring(holder, count):
    holder.s0 = holder
    for _ in range(count): link = new_cycle(); link.s1, holder.s0 = holder.s0, link`,
  ],
  ["itertools", "import itertools"],
  ["attribute_numbers", "attribute_numbers = itertools.count()"],
  [
    "add_attributes",
    `def add_attributes(holder, values):
    for value in values: setattr(holder, "a%d" % next(attribute_numbers), value)`,
  ],
  [
    "most_unfreed",
    `def most_unfreed(count, keep):
    newest, unfreed, most = [None] * keep, [0], 0
    class Counted(Node):
        def __del__(self): unfreed[0] -= 1
    for i in range(count):
        newest[i % keep] = new_cycle(Counted)
        unfreed[0] += 1
        most = max(most, unfreed[0])
    return most`,
  ],
  [
    "error_of",
    `def error_of(action):
    try: action()
    except Exception as error: return type(error)`,
  ],
  [
    "change",
    "def change(stats): return [{k: now[k] - then[k] for k in now} for now, then in zip(stats, before)]",
  ],
  [
    "logger",
    `def logger(name, then=lambda phase, info: None):
    def callback(phase, info):
        figures = " ".join([str(info.get(k)) for k in ("generation", "collected", "uncollectable")])
        print("gc_callback %s %s %s" % (name, phase, figures))
        then(phase, info)
    return callback`,
  ],
  ["throw", "def throw(phase, info): raise RuntimeError"],
  ["collect_again", 'def collect_again(phase, info): print("collect %d" % gc.collect(0))'],
  ["print_keys", 'def print_keys(phase, info): print("keys " + " ".join(sorted(info)))'],
  [
    "rescue",
    `def rescue(phase, info):
    while phase == "stop" and gc.garbage: gc.garbage.pop().s0 = None`,
  ],
  [
    "auditor",
    `def auditor(vetoes):
    def hook(event, args):
        if not event.startswith("gc."): return
        print("audit", event, *(names(args[0]) if type(args[0]) is tuple else args))
        if vetoes: raise RuntimeError
    return hook`,
  ],
  [
    "printed",
    `class Tee(list):
    def write(self, text): self.append(text); sys.__stderr__.write(text)
    def flush(self): pass
sys.stderr = printed = Tee()`,
  ],
];

/** A scenario's variables must not shadow these names. */
export const HELPER_NAMES: readonly string[] = HELPERS.map(([name]) => name);

/** Returns the helpers that the code uses, in order. `overrides` replaces helpers by name. */
export function helpersFor(
  code: string,
  overrides: Readonly<Record<string, string>> = {},
): string[] {
  const withoutStrings = (source: string) => source.replace(/"(?:[^"\\]|\\.)*"|#.*/g, "");
  let searched = withoutStrings(code);
  const needed: string[] = [];
  for (const [name, usual] of HELPERS.toReversed()) {
    const source = overrides[name] ?? usual;
    if (!new RegExp(`(?<![\\w.])${name}\\b`).test(searched)) continue;
    needed.unshift(...source.split("\n"));
    searched += `\n${withoutStrings(source)}`;
  }
  return needed;
}
