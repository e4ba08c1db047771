import {
  between,
  cpython,
  cycle,
  deadCycle,
  type Entry,
  PYTHON_3,
  type Script,
  since,
} from "./define.ts";

const anchor = "module-gc";
const BEFORE_3_15 = between("3.8", "3.14-generational");

function holding(holder: Script, name: string): Script {
  return [
    ...holder,
    ...(["a", "b", "c"] as const).flatMap((
      item,
      slot,
    ): Script => [["object", item, "log"], ["store", name, slot as 0, item], ["del", item]]),
    ["del", name],
  ];
}

const RESURRECTOR_AND_PAIR: Script = [
  ...deadCycle("r", "resurrect"),
  ["list", "a"],
  ["list", "b"],
  ["store", "a", 0, "b"],
  ["store", "b", 0, "a"],
  ["del", "a"],
  ["del", "b"],
];
const WATCHED: Script = [["object", "a", "log"], ["weakref", "w", "a", true]];
const PEEKER: Script = [
  ...cycle("a", "peek"),
  ["weakref", "plain", "a", false],
  ["weakref", "w", "a", true],
  ["store", "a", 1, "plain"],
  ["store", "a", 2, "w"],
  ["del", "a"],
];

/** Each link holds the next and then a leaf, so the leaves' finalizers show how deaths nest. */
const DEEP_CHAIN: Script = [
  ["object", "n53", null],
  ...Array.from({ length: 52 }, (_, i) => 52 - i).flatMap((n): Script => [
    ["object", `n${n}`, null],
    ["store", `n${n}`, 0, `n${n + 1}`],
    ["del", `n${n + 1}`],
    ...n >= 48
      ? [["object", `x${n}`, "log"], ["store", `n${n}`, 1, `x${n}`], ["del", `x${n}`]] as const
      : [],
  ]),
];

/** The order of deaths, finalizers and weakref callbacks, which the page leaves open. */
export const FINALIZING: readonly Entry[] = [
  cpython("death.order", {
    anchor,
    profiles: since("2.7"),
    text: "A dying list releases its last item first; a dict or an object, its first.",
  }, {
    "list": [...holding([["list", "h"]], "h"), "finalize c", "finalize b", "finalize a"],
    "dict": [...holding([["dict", "h"]], "h"), "finalize a", "finalize b", "finalize c"],
    "object": [
      ...holding([["object", "h", "log"]], "h"),
      "finalize h",
      "finalize a",
      "finalize b",
      "finalize c",
    ],
    "beyond-a-depth-of-50": {
      profiles: between("3.9", "3.12"),
      script: [
        ...DEEP_CHAIN,
        ["del", "n1"],
        "finalize x49",
        "finalize x48",
        "finalize x50",
        "finalize x52",
        "finalize x51",
      ],
    },
  }),
  cpython("death.hooks", {
    anchor,
    profiles: since("2.7"),
    text: "By count, the finalizer runs before weakref callbacks; in 2.7, after them.",
  }, {
    "finalizer-first": {
      profiles: PYTHON_3,
      script: [...WATCHED, ["del", "a"], "finalize a", "callback w"],
    },
    "callback-first": {
      profiles: ["2.7"],
      script: [...WATCHED, ["del", "a"], "callback w", "finalize a"],
    },
    "legacy-last": {
      profiles: PYTHON_3,
      script: [
        ["object", "a", "legacy"],
        ["weakref", "w", "a", true],
        ["del", "a"],
        "callback w",
        "finalize a",
      ],
    },
  }),

  cpython("finalizer.order", {
    anchor,
    profiles: PYTHON_3,
    text: "A collection runs finalizers in the order of its lists, which its scan changes.",
  }, {
    "by-age": [
      ...cycle("a", "log"),
      ...cycle("b", "log"),
      ["del", "b"],
      ["del", "a"],
      ["collect", 2],
      "finalize a",
      "finalize b",
      "collect 2",
    ],
    "reordered": [
      ...cycle("a", "log"),
      ...cycle("b", "log"),
      ["store", "b", 1, "a"],
      ["del", "a"],
      ["collect", 2],
      "collect 0",
      ["del", "b"],
      ["collect", 2],
      "finalize b",
      "finalize a",
      "collect 2",
    ],
    "one-frees-another": [
      ["object", "a", "unlink"],
      ["object", "b", "log"],
      ["store", "a", 0, "b"],
      ["store", "b", 0, "a"],
      ["del", "a"],
      ["del", "b"],
      ["collect", 2],
      "finalize a",
      "finalize b",
      "collect 0",
    ],
  }),
  cpython("finalizer.once", {
    anchor,
    profiles: PYTHON_3,
    text: "A finalizer runs once, however often its object dies.",
  }, {
    "by-count": [
      ["object", "a", "resurrect"],
      ["del", "a"],
      "finalize a",
      ["get_objects", 0],
      "get_objects a",
      ["release"],
      ["get_objects", 0],
      "get_objects",
    ],
    "in-a-cycle": [
      ...deadCycle("a", "resurrect"),
      ["collect", 2],
      "finalize a",
      "collect 0",
      ["release"],
      ["collect", 2],
      "collect 1",
    ],
  }),
  cpython("finalizer.resurrection", {
    anchor,
    profiles: since("2.7"),
    text:
      "A resurrection spares what that object reaches; in 3.8, all the garbage; in 2.7 it cannot happen in a cycle.",
  }, {
    "just-its-own": {
      profiles: since("3.9"),
      script: [
        ...RESURRECTOR_AND_PAIR,
        ["collect", 2],
        "finalize r",
        "collect 2",
        ["collect", 2],
        "collect 0",
        ["release"],
        ["collect", 2],
        "collect 1",
      ],
    },
    "all": {
      profiles: ["3.8"],
      script: [
        ...RESURRECTOR_AND_PAIR,
        ["collect", 2],
        "finalize r",
        "collect 0",
        ["collect", 2],
        "collect 2",
        ["release"],
        ["collect", 2],
        "collect 1",
      ],
    },
    "never-runs": {
      profiles: ["2.7"],
      script: [
        ...RESURRECTOR_AND_PAIR,
        ["collect", 2],
        "collect 3",
        ["collect", 2],
        "collect 0",
        ["release"],
        ["collect", 2],
        "collect 0",
      ],
    },
  }),
  cpython("finalizer.allocation", {
    anchor,
    profiles: PYTHON_3,
    text: "What a finalizer makes is young, and waits for the next collection.",
  }, {
    "new-cycle": [
      ...deadCycle("a", "allocate"),
      ["collect", 2],
      "finalize a",
      "collect 1",
      ["get_objects", 0],
      "get_objects a+",
      ["collect", 0],
      "collect 1",
    ],
  }),
  cpython("finalizer.errors", {
    anchor,
    profiles: since("2.7"),
    text: "An error in a finalizer or weakref callback is reported, and the work goes on.",
  }, {
    "by-count": [
      ["object", "a", "throw"],
      ["object", "b", "log"],
      ["store", "a", 0, "b"],
      ["del", "b"],
      ["del", "a"],
      "finalize a",
      "unraisable",
      "finalize b",
    ],
    "in-a-collection": {
      profiles: PYTHON_3,
      script: [
        ...cycle("a", "throw"),
        ["weakref", "w", "a", "throw"],
        ["del", "a"],
        ...deadCycle("b", "log"),
        ["collect", 2],
        "callback w",
        "unraisable",
        "finalize a",
        "unraisable",
        "finalize b",
        "collect 2",
      ],
    },
  }),

  cpython("weakref.order", {
    anchor,
    profiles: since("2.7"),
    text: "An object's weakref callbacks run newest first, and in a cycle before its finalizer.",
  }, {
    "newest-first": [
      ...cycle("a"),
      ["weakref", "v", "a", true],
      ["weakref", "w", "a", true],
      ["del", "a"],
      ["collect", 2],
      "callback w",
      "callback v",
      "collect 1",
    ],
    "before-the-finalizer": {
      profiles: PYTHON_3,
      script: [
        ...WATCHED,
        ["store", "a", 0, "a"],
        ["del", "a"],
        ["collect", 2],
        "callback w",
        "finalize a",
        "collect 1",
      ],
    },
    "neither": {
      profiles: ["2.7"],
      script: [...WATCHED, ["store", "a", 0, "a"], ["del", "a"], ["collect", 2], "collect 1"],
    },
  }),
  cpython("weakref.garbage", {
    anchor,
    profiles: since("2.7"),
    text: "A weakref that is garbage itself gets no callback.",
  }, {
    "held-by-its-target": [
      ...cycle("a"),
      ["weakref", "w", "a", true],
      ["store", "a", 1, "w"],
      ["del", "w"],
      ["del", "a"],
      ["collect", 2],
      "collect 2",
    ],
  }),
  cpython("weakref.in-finalizer", {
    anchor,
    profiles: PYTHON_3,
    text: "A cycle's finalizer finds its weakrefs dead; from 3.15, only those with a callback.",
  }, {
    "both-dead": {
      profiles: BEFORE_3_15,
      script: [
        ...PEEKER,
        ["collect", 2],
        "callback w",
        "finalize a",
        "deref none",
        "deref none",
        "collect 1",
      ],
    },
    "plain-alive": {
      profiles: ["3.15"],
      script: [
        ...PEEKER,
        ["collect", 2],
        "callback w",
        "finalize a",
        "deref a",
        "deref none",
        "collect 1",
      ],
    },
  }),
  cpython("weakref.from-finalizer", {
    anchor,
    profiles: PYTHON_3,
    text:
      "A weakref that a cycle's finalizer makes dies with it: with its callback, but from 3.15 without.",
  }, {
    "called": {
      profiles: BEFORE_3_15,
      script: [
        ...deadCycle("a", "watch"),
        ["collect", 2],
        "finalize a",
        "callback a~",
        "collect 1",
        ["recover", "w"],
        ["deref", "w"],
        "deref none",
      ],
    },
    "silent": {
      profiles: ["3.15"],
      script: [
        ...deadCycle("a", "watch"),
        ["collect", 2],
        "finalize a",
        "collect 1",
        ["recover", "w"],
        ["deref", "w"],
        "deref none",
      ],
    },
  }),
];
