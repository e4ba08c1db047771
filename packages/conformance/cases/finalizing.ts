import { cpython, cycle, deadCycle, type Entry, PYTHON_3, type Script, since } from "./define.ts";

const anchor = "module-gc";

const RESURRECTOR_AND_PAIR: Script = [
  ...deadCycle("r", "resurrect"),
  ["list", "a"],
  ["list", "b"],
  ["store", "a", 0, "b"],
  ["store", "b", 0, "a"],
  ["del", "a"],
  ["del", "b"],
];

/** When and how often finalizers run, which the documentation does not specify. */
export const FINALIZING: readonly Entry[] = [
  cpython("finalizer.order", {
    anchor,
    profiles: PYTHON_3,
    text:
      "A collection runs finalizers in list order, and its scan for reachable objects reorders the list.",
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
    "one-frees-another": {
      assumesRefcounting: true,
      script: [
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
    },
  }),
  cpython("finalizer.once", {
    anchor,
    profiles: PYTHON_3,
    text: "A finalizer runs once, however often its object dies.",
  }, {
    "by-count": {
      assumesRefcounting: true,
      script: [
        ["object", "a", "resurrect"],
        ["del", "a"],
        "finalize a",
        ["get_objects", 0],
        "get_objects a",
        ["release"],
        ["get_objects", 0],
        "get_objects",
      ],
    },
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
      "A resurrected object keeps alive what it reaches; in 3.8, all of that collection's garbage. In 2.7 an object in a cycle is never finalized.",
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
    text: "An object that a finalizer creates is young, and waits for the next collection.",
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
    text: "An error in a finalizer or weakref callback is reported, and deallocation continues.",
  }, {
    "by-count": {
      assumesRefcounting: true,
      script: [
        ["object", "a", "throw"],
        ["object", "b", "log"],
        ["store", "a", 0, "b"],
        ["del", "b"],
        ["del", "a"],
        "finalize a",
        "unraisable",
        "finalize b",
      ],
    },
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
];
