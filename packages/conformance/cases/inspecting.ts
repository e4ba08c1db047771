import {
  between,
  cpython,
  cycle,
  deadCycle,
  documented,
  type Entry,
  generational,
  INCREMENTAL,
  PYTHON_3,
  type Script,
  since,
} from "./define.ts";

const INSPECTABLE = since("2.7");
const UNTRACKS_DICTS = between("2.7", "3.13-generational");

/** A list, a dict, a tuple and an object that each hold `x`, and a list that holds one of them. */
const HOLDERS: Script = [
  ["list", "x"],
  ["list", "l"],
  ["store", "l", 0, "x"],
  ["dict", "d"],
  ["store", "d", 1, "x"],
  ["tuple", "t", [null, null, "x"]],
  ["object", "o", null],
  ["store", "o", 0, "x"],
  ["list", "outer"],
  ["store", "outer", 0, "l"],
];
const DEAD_NESTED_TUPLE: Script = [
  ["tuple", "t", [null, null, null]],
  ["tuple", "u", ["t", null, null]],
  ...cycle("a"),
  ["store", "a", 1, "u"],
  ["del", "u"],
  ["del", "a"],
];
const THREE: Script = [["list", "a"], ["list", "b"], ["list", "c"]];

function filled(holder: string): Script {
  return [["store", holder, 0, "a"], ["store", holder, 1, "b"], ["store", holder, 2, "c"]];
}

/** The functions that list objects or say what state one is in. */
export const INSPECTING: readonly Entry[] = [
  documented("get_objects.all", {
    anchor: "gc.get_objects",
    profiles: INSPECTABLE,
    text: "get_objects() lists every tracked object.",
  }, {
    "of-every-age": [
      ["list", "a"],
      ["collect", 2],
      ["object", "b", null],
      ["collect", 0],
      ["list", "c"],
      ["get_objects", null],
      "get_objects a b c",
    ],
    "not-the-freed": [
      ["list", "a"],
      ...deadCycle("b"),
      ["collect", 2],
      ["get_objects", null],
      "get_objects a",
    ],
    "not-its-result": [
      ["list", "a"],
      ["get_objects", null],
      "get_objects a",
      ["lists_itself"],
      "lists_itself false",
    ],
  }),
  documented("get_objects.generation", {
    anchor: "gc.get_objects",
    profiles: generational(PYTHON_3),
    text: "Given a generation, it lists that one alone.",
  }, {
    "each": [
      ["list", "a"],
      ["collect", 1],
      ["list", "b"],
      ["collect", 0],
      ["list", "c"],
      ["get_objects", 0],
      "get_objects c",
      ["get_objects", 1],
      "get_objects b",
      ["get_objects", 2],
      "get_objects a",
    ],
    "none-means-all": [["call", "get_objects", null], "get_objects ok"],
  }),
  documented("get_objects.young-and-old", {
    anchor: "gc.get_objects",
    profiles: INCREMENTAL,
    text: "Generation 0 is the young, 2 is the old, and 1 is empty.",
  }, {
    "each": [
      ["list", "a"],
      ["collect", 2],
      ["list", "b"],
      ["collect", 0],
      ["list", "c"],
      ["get_objects", 0],
      "get_objects c",
      ["get_objects", 1],
      "get_objects",
      ["get_objects", 2],
      "get_objects a b",
    ],
  }),
  cpython("get_objects.arguments", {
    anchor: "gc.get_objects",
    profiles: INSPECTABLE,
    text: "It takes a generation from -1, for all, to 2; in 2.7 it takes none.",
  }, {
    "range": {
      profiles: PYTHON_3,
      script: [
        ["call", "get_objects", -1],
        "get_objects ok",
        ["call", "get_objects", 3],
        "get_objects raises ValueError",
        ["call", "get_objects", -2],
        "get_objects raises ValueError",
        ["call", "get_objects", "0"],
        "get_objects raises TypeError",
      ],
    },
    "none": {
      profiles: ["2.7"],
      script: [["call", "get_objects", 0], "get_objects raises TypeError"],
    },
  }),

  documented("get_referrers.direct", {
    anchor: "gc.get_referrers",
    profiles: INSPECTABLE,
    text: "get_referrers lists the containers that directly hold any of its arguments.",
  }, {
    "each-kind": [...HOLDERS, ["get_referrers", "x"], "get_referrers d l o t"],
    "several-arguments": [...HOLDERS, ["get_referrers", "l", "x"], "get_referrers d l o outer t"],
  }),
  documented("get_referrers.garbage", {
    anchor: "gc.get_referrers",
    profiles: INSPECTABLE,
    text: "After a collection, it lists only live objects.",
  }, {
    "after-collect": [
      ["list", "x"],
      ["list", "live"],
      ["store", "live", 0, "x"],
      ...cycle("a"),
      ["store", "a", 1, "x"],
      ["del", "a"],
      ["collect", null],
      ["get_referrers", "x"],
      "get_referrers live",
    ],
  }),
  cpython("get_referrers.uncollected", {
    anchor: "gc.get_referrers",
    profiles: INSPECTABLE,
    text: "It lists dead cycles that have not been collected, each holder once.",
  }, {
    "before-collect": [
      ["list", "x"],
      ...cycle("a"),
      ["store", "a", 1, "x"],
      ["store", "a", 2, "x"],
      ["del", "a"],
      ["get_referrers", "x"],
      "get_referrers a",
    ],
  }),
  documented("get_referents.direct", {
    anchor: "gc.get_referents",
    profiles: INSPECTABLE,
    text: "get_referents lists the containers that its arguments directly hold.",
  }, {
    "each-kind": [
      ...HOLDERS,
      ...["l", "d", "t", "o"].flatMap((
        name,
      ): Script => [["get_referents", name], "get_referents x"]),
    ],
    "not-indirectly": [...HOLDERS, ["get_referents", "outer"], "get_referents l"],
    "several-arguments": [...HOLDERS, ["get_referents", "outer", "x", "t"], "get_referents * *"],
  }),
  cpython("get_referents.order", {
    anchor: "gc.get_referents",
    profiles: INSPECTABLE,
    text: "Lists and tuples are traversed last item first; dicts and slots first to last.",
  }, {
    "backward": [
      ...THREE,
      ["list", "l"],
      ...filled("l"),
      ["tuple", "t", ["a", "b", "c"]],
      ["get_referents", "l"],
      "get_referents c b a",
      ["get_referents", "t"],
      "get_referents c b a",
    ],
    "forward": [
      ...THREE,
      ["dict", "d"],
      ...filled("d"),
      ["object", "o", null],
      ...filled("o"),
      ["get_referents", "d"],
      "get_referents a b c",
      ["get_referents", "o"],
      "get_referents a b c",
    ],
  }),

  documented("is_tracked.atoms", {
    anchor: "gc.is_tracked",
    profiles: INSPECTABLE,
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
    profiles: INSPECTABLE,
    text: "Lists, instances and dicts that hold a container are tracked.",
  }, {
    "each-kind": [
      ...HOLDERS,
      ...["x", "d", "o"].flatMap((name): Script => [["is_tracked", name], "is_tracked true"]),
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
    profiles: INSPECTABLE,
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
    "always": {
      profiles: since("3.14"),
      script: [["dict", "d"], ["collect", 2], "collect 0", ["is_tracked", "d"], "is_tracked true"],
    },
  }),
  cpython("is_tracked.tuples", {
    anchor: "gc.is_tracked",
    profiles: INSPECTABLE,
    text: "A tuple of atoms is untracked by its first collection; from 3.14, at birth.",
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
    "at-birth": {
      profiles: since("3.14"),
      script: [["tuple", "t", [null, null, null]], ["is_tracked", "t"], "is_tracked false"],
    },
    "dead-before-the-scan": {
      profiles: ["3.14"],
      script: [...DEAD_NESTED_TUPLE, ["collect", 0], "collect 1"],
    },
    "dead-and-counted": {
      profiles: INSPECTABLE.filter((name) => name !== "3.14"),
      script: [...DEAD_NESTED_TUPLE, ["collect", 0], "collect 2"],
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
    "page-example": [
      ["object", "a", "resurrect"],
      ["is_finalized", "a"],
      "is_finalized false",
      ["del", "a"],
      ["recover", "x"],
      ["is_finalized", "x"],
      "is_finalized true",
    ],
    "in-a-cycle": [...deadCycle("a", "resurrect"), ["collect", null], ["recover", "x"], [
      "is_finalized",
      "x",
    ], "is_finalized true"],
  }),

  documented("audit.events", {
    anchor: "gc.get_objects",
    profiles: since("3.9"),
    text: "get_objects, get_referrers and get_referents raise audit events with their arguments.",
  }, {
    "get-objects": [["audit", "log"], ["get_objects", 2], "audit gc.get_objects 2"],
    "get-referrers": [
      ...THREE,
      ["audit", "log"],
      ["get_referrers", "a", "b"],
      "audit gc.get_referrers a b",
    ],
    "get-referents": [
      ...THREE,
      ["audit", "log"],
      ["get_referents", "b", "c"],
      "audit gc.get_referents b c",
    ],
    "veto": [
      ["audit", "veto"],
      ["call", "get_objects"],
      "get_objects raises RuntimeError",
      ["call", "get_referrers", 0],
      "get_referrers raises RuntimeError",
      ["call", "get_referents", 0],
      "get_referents raises RuntimeError",
    ],
  }),
  cpython("audit.no-generation", {
    anchor: "gc.get_objects",
    profiles: PYTHON_3,
    text: "With no generation, the audit event carries -1.",
  }, {
    "minus-one": {
      contradiction:
        "The page gives the argument as the generation, whose default is None. The 3.8 page lists no events.",
      script: [["audit", "log"], ["get_objects", null], "audit gc.get_objects -1", "get_objects"],
    },
  }),
];
