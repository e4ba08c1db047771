import { between, cpython, cycle, documented, type Entry, type Script, since } from "./define.ts";
import { COLLECT_THREE_TIMES, HOLDERS, SET_HOLDER } from "./shared_scripts.ts";

const HAS_IS_TRACKED = since("2.7");
const UNTRACKS_DICTS = between("2.7", "3.13-generational");
const DEAD_NESTED_TUPLE: Script = [
  ["tuple", "t", [null, null, null]],
  ["tuple", "u", ["t", null, null]],
  ...cycle("a"),
  ["store", "a", 1, "u"],
  ["del", "u"],
  ["del", "a"],
];

/** `gc.is_tracked` and `gc.is_finalized`. */
export const TRACKING: readonly Entry[] = [
  documented("is_tracked.atoms", {
    anchor: "gc.is_tracked",
    profiles: HAS_IS_TRACKED,
    text: "Numbers and strings are not tracked.",
  }, {
    "page-example": [
      ["call", "is_tracked", 0],
      "is_tracked false",
      ["call", "is_tracked", "a"],
      "is_tracked false",
    ],
  }),
  documented("is_tracked.containers", {
    anchor: "gc.is_tracked",
    profiles: HAS_IS_TRACKED,
    text: "Lists, instances and dicts that hold a container are tracked.",
  }, {
    "each-kind": [
      ...HOLDERS,
      ...["x", "l", "d", "t", "o"].flatMap((name): Script => [
        ["is_tracked", name],
        "is_tracked true",
      ]),
    ],
    "a-set": [
      ...SET_HOLDER,
      ["is_tracked", "s"],
      "is_tracked true",
    ],
    "a-key": [
      ["object", "k", null],
      ["dict", "d"],
      ["collect", null],
      ["add_key", "d", "k"],
      ["is_tracked", "d"],
      "is_tracked true",
    ],
    "an-instance": [
      ["instance", "i", null],
      ["is_tracked", "i"],
      "is_tracked true",
    ],
    "after-a-collection": [
      ...HOLDERS,
      ["collect", null],
      ...["l", "d", "t", "o"].flatMap((name): Script => [
        ["is_tracked", name],
        "is_tracked true",
      ]),
    ],
  }),
  documented("is_tracked.atomic-dict", {
    anchor: "gc.is_tracked",
    profiles: UNTRACKS_DICTS,
    text: "A new dict of atoms is not tracked.",
  }, {
    "page-example": [
      ["dict", "d"],
      ["is_tracked", "d"],
      "is_tracked false",
      ["list", "l"],
      ["store", "d", 0, "l"],
      ["is_tracked", "d"],
      "is_tracked true",
    ],
  }),
  cpython("is_tracked.dicts", {
    anchor: "gc.is_tracked",
    profiles: HAS_IS_TRACKED,
    text: "Up to 3.13 only a full collection untracks a dict; from 3.14 dicts are always tracked.",
  }, {
    "untracked-by-a-full-collection": {
      profiles: UNTRACKS_DICTS,
      script: [
        ["dict", "d"],
        ["store", "d", 0, "d"],
        ["store", "d", 0, null],
        ["collect", 0],
        "collect 0",
        ["is_tracked", "d"],
        "is_tracked true",
        ["collect", 2],
        "collect 0",
        ["is_tracked", "d"],
        "is_tracked false",
      ],
    },
    "uncounted-while-untracked": {
      profiles: UNTRACKS_DICTS,
      script: [
        ["dict", "d"],
        ...cycle("a"),
        ["store", "a", 1, "d"],
        ["is_tracked", "d"],
        "is_tracked false",
        ["del", "d"],
        ["del", "a"],
        ["collect", 2],
        "collect 1",
      ],
    },
    "always": {
      profiles: since("3.14"),
      script: [
        ["dict", "d"],
        ["collect", 2],
        "collect 0",
        ["is_tracked", "d"],
        "is_tracked true",
      ],
    },
  }),
  cpython("is_tracked.tuples", {
    anchor: "gc.is_tracked",
    profiles: HAS_IS_TRACKED,
    text: "A tuple of atoms is untracked by its first collection; from 3.14, when it is created. " +
      "In 3.14 such a tuple does not count toward threshold0.",
  }, {
    "by-a-collection": {
      profiles: UNTRACKS_DICTS,
      script: [
        ["tuple", "t", [null, null, null]],
        ["is_tracked", "t"],
        "is_tracked true",
        ["collect", 0],
        "collect 0",
        ["is_tracked", "t"],
        "is_tracked false",
      ],
    },
    "uncounted-while-untracked": {
      assumesRefcounting: true,
      profiles: ["3.14"],
      thresholds: [100, 10, 10],
      script: [
        ["object", "a", null],
        ["tuple", "t", [null, null, null]],
        ["tuple", "u", [null, null, null]],
        ["del", "u"],
        ["call", "get_count"],
        "get_count 1 0 0",
      ],
    },
    "counted-although-untracked": {
      assumesRefcounting: true,
      profiles: ["3.15"],
      thresholds: [100, 10, 10],
      script: [
        ["object", "a", null],
        ["tuple", "t", [null, null, null]],
        ["call", "get_count"],
        "get_count 2 0 0",
      ],
    },
    "uncounted-after-a-collection": [
      ["tuple", "t", [null, null, null]],
      ...cycle("a"),
      ["store", "a", 1, "t"],
      ["del", "t"],
      ["collect", 2],
      "collect 0",
      ["del", "a"],
      ["collect", 2],
      "collect 1",
    ],
    "at-birth": {
      profiles: since("3.14"),
      script: [
        ["tuple", "t", [null, null, null]],
        ["is_tracked", "t"],
        "is_tracked false",
      ],
    },
    "dead-before-the-scan": {
      profiles: ["3.14"],
      script: [
        ...DEAD_NESTED_TUPLE,
        ["collect", 0],
        "collect 1",
      ],
    },
    "dead-and-counted": {
      profiles: HAS_IS_TRACKED.filter((name) => name !== "3.14"),
      script: [
        ...DEAD_NESTED_TUPLE,
        ["collect", 0],
        "collect 2",
      ],
    },
    "nested": [
      ["tuple", "t", [null, null, null]],
      ["tuple", "u", ["t", null, null]],
      ["dict", "d"],
      ["tuple", "v", ["d", null, null]],
      ["collect", 2],
      "collect 0",
      ["is_tracked", "u"],
      "is_tracked false",
      ["is_tracked", "v"],
      "is_tracked true",
    ],
  }),

  documented("is_finalized.reports", {
    anchor: "gc.is_finalized",
    profiles: since("3.9"),
    text: "is_finalized says whether an object's finalizer has run.",
  }, {
    "page-example": {
      assumesRefcounting: true,
      script: [
        ["object", "a", "resurrect"],
        ["is_finalized", "a"],
        "is_finalized false",
        ["del", "a"],
        ["recover", "x"],
        ["is_finalized", "x"],
        "is_finalized true",
      ],
    },
    "in-a-cycle": [
      ...cycle("a", "resurrect"),
      ["is_finalized", "a"],
      "is_finalized false",
      ["del", "a"],
      ...COLLECT_THREE_TIMES,
      ["recover", "x"],
      ["is_finalized", "x"],
      "is_finalized true",
    ],
    "page-example-with-collections": [
      ["object", "a", "resurrect"],
      ["is_finalized", "a"],
      "is_finalized false",
      ["del", "a"],
      ...COLLECT_THREE_TIMES,
      ["recover", "x"],
      ["is_finalized", "x"],
      "is_finalized true",
    ],
    "not-a-survivor": [
      ["object", "a", "log"],
      ["list", "l"],
      ["object", "dead", "log"],
      ["del", "dead"],
      ...COLLECT_THREE_TIMES,
      ["is_finalized", "a"],
      "is_finalized false",
      ["is_finalized", "l"],
      "is_finalized false",
    ],
  }),
];
