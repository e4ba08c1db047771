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
import { WATCHED } from "./shared_scripts.ts";

const anchor = "module-gc";
const BEFORE_3_15 = between("3.8", "3.14-generational");
/** Clearing a young cycle releases an older object first, and then a weakref to that object. */
const OLDER_TARGET: Script = [
  ["object", "old", null],
  ["collect", 0],
  "collect 0",
  ...cycle("a"),
  ["weakref", "w", "old", true],
  ["store", "a", 1, "old"],
  ["store", "a", 2, "w"],
  ["del", "old"],
  ["del", "w"],
  ["del", "a"],
  ["collect", 0],
];
const FINALIZER_READS_WEAKREFS: Script = [
  ...cycle("a", "peek"),
  ["weakref", "plain", "a", false],
  ["weakref", "w", "a", true],
  ["store", "a", 1, "plain"],
  ["store", "a", 2, "w"],
  ["del", "a"],
];

const NEW_WEAKREF_IS_CLEARED: Script = [
  ...deadCycle("a", "watch"),
  ["collect", 2],
  "finalize a",
  "collect 1",
  ["recover", "w"],
  ["deref", "w"],
  "deref none",
];

/** When weakrefs are cleared and their callbacks run, which the documentation does not specify. */
export const WEAKREFS: readonly Entry[] = [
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
      script: [
        ...WATCHED,
        ["store", "a", 0, "a"],
        ["del", "a"],
        ["collect", 2],
        "collect 1",
      ],
    },
  }),
  cpython("weakref.garbage", {
    anchor,
    profiles: since("2.7"),
    text:
      "A weakref that is garbage itself gets no callback; in 2.7 it can, if its target is older.",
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
    "older-target": {
      profiles: PYTHON_3,
      script: [...OLDER_TARGET, "collect 2"],
    },
    "older-target-in-python-2": {
      profiles: ["2.7"],
      script: [...OLDER_TARGET, "callback w", "collect 2"],
    },
  }),
  cpython("weakref.in-finalizer", {
    anchor,
    profiles: PYTHON_3,
    text: "A cycle's finalizer finds its weakrefs dead; from 3.15, only those with a callback.",
  }, {
    "both-dead": {
      profiles: BEFORE_3_15,
      script: [
        ...FINALIZER_READS_WEAKREFS,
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
        ...FINALIZER_READS_WEAKREFS,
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
      "A weakref that a cycle's finalizer creates is cleared when the cycle is freed. Its callback runs up to 3.12, and not from 3.15.",
  }, {
    "called": {
      profiles: between("3.8", "3.12"),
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
    // A patch release of each of these series stopped calling the callback, so it is optional.
    "either": {
      profiles: ["3.13", "3.13-generational", "3.14", "3.14-generational"],
      match: "listed",
      script: NEW_WEAKREF_IS_CLEARED,
    },
    "silent": { profiles: ["3.15"], script: NEW_WEAKREF_IS_CLEARED },
  }),
];
