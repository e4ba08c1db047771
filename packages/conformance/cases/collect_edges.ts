import {
  cpython,
  cycle,
  deadCycle,
  documented,
  type Entry,
  PYTHON_3,
  type Script,
  since,
} from "./define.ts";

const anchor = "gc.collect";

/** Edge cases of `collect`: bad arguments, nested calls, free lists and reference counts. */
export const COLLECT_EDGES: readonly Entry[] = [
  documented("collect.invalid", {
    anchor,
    profiles: since("2.7"),
    text: "A generation outside 0 to 2 is a ValueError.",
  }, {
    "both-sides": [
      ["call", "collect", 3],
      "collect raises ValueError",
      ["call", "collect", -1],
      "collect raises ValueError",
    ],
  }),
  documented("collect.free-lists", {
    anchor,
    profiles: PYTHON_3,
    text: "A full collection empties the free lists of built-in types, though some items may stay.",
  }, {}),
  documented("collect.no-argument", {
    anchor,
    profiles: ["2.2"],
    text: "collect() takes no argument.",
  }, {
    "refused": [
      ["call", "collect", 2],
      "collect raises TypeError",
    ],
  }),
  cpython("collect.types", {
    anchor,
    profiles: since("2.7"),
    text: "The generation must be an integer that fits a C int.",
  }, {
    "not-an-integer": [1.5, "1", null].flatMap((value): Script => [
      ["call", "collect", value],
      "collect raises TypeError",
    ]),
    "too-large": [
      ["call", "collect", 2 ** 40],
      "collect raises OverflowError",
    ],
    "too-many": [
      ["call", "collect", 1, 2],
      "collect raises TypeError",
    ],
  }),
  cpython("collect.nested", {
    anchor,
    profiles: PYTHON_3,
    text: "During a collection, collect() does nothing and returns 0.",
  }, {
    "from-a-finalizer": [
      ...deadCycle("a", "collect"),
      ["collect", 2],
      "finalize a",
      "collect 0",
      "collect 1",
    ],
    "from-a-callback": [
      ...deadCycle("a"),
      ["add_callback", "c", "collect"],
      ["collect", 2],
      "gc_callback c start 2 0 0",
      "collect 0",
      "gc_callback c stop 2 1 0",
      "collect 0",
      "collect 1",
    ],
    "outside-a-collection": {
      assumesRefcounting: true,
      script: [
        ...deadCycle("a"),
        ["object", "b", "collect"],
        ["del", "b"],
        "finalize b",
        "collect 1",
      ],
    },
  }),
  cpython("collect.counts", {
    anchor,
    profiles: since("2.7"),
    text: "A collection leaves the survivors' reference counts right.",
  }, {
    "garbage-lets-go": {
      assumesRefcounting: true,
      script: [
        ["list", "l"],
        ...cycle("a"),
        ["store", "a", 1, "l"],
        ["store", "a", 2, "l"],
        ["del", "a"],
        ["refcount", "l"],
        "refcount 3",
        ["collect", 2],
        "collect 1",
        ["refcount", "l"],
        "refcount 1",
      ],
    },
  }),
];
