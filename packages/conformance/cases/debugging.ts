import {
  ALL,
  cpython,
  cycle,
  deadCycle,
  documented,
  type Entry,
  generational,
  PYTHON_2,
  PYTHON_3,
  type Script,
  since,
} from "./define.ts";

const DEAD_LIST: Script = [["list", "l"], ["store", "l", 0, "l"], ["del", "l"]];
const DEAD_INSTANCE: Script = [["instance", "i", "log"], ["store", "i", 0, "i"], ["del", "i"]];
const SHUTDOWN_WARNING = "warning gc: 1 uncollectable objects at shutdown";

function prints(does: boolean, flags: string[], garbage: Script): Script {
  return [["set_debug", flags], ...garbage, ["collect", null], ["printed"], `printed ${does}`];
}

/** The debug flags and `gc.garbage`. */
export const DEBUGGING: readonly Entry[] = [
  documented("debug.flags", {
    anchor: "gc.set_debug",
    profiles: ALL,
    text: "get_debug() returns the flags that were set, which combine as bits.",
  }, {
    "combined": [
      ["set_debug", ["DEBUG_SAVEALL", "DEBUG_UNCOLLECTABLE"]],
      ["debug_is", ["DEBUG_SAVEALL", "DEBUG_UNCOLLECTABLE"]],
      "debug_is true",
      ["debug_is", ["DEBUG_SAVEALL"]],
      "debug_is false",
      ["set_debug", 0],
      ["call", "get_debug"],
      "get_debug 0",
    ],
  }),
  documented("debug.stats", {
    anchor: "gc.DEBUG_STATS",
    profiles: ALL,
    text: "DEBUG_STATS prints to stderr during a collection.",
  }, {
    "only-when-set": [...prints(false, [], DEAD_LIST), ...prints(true, ["DEBUG_STATS"], [])],
  }),
  documented("debug.collectable", {
    anchor: "gc.DEBUG_COLLECTABLE",
    profiles: PYTHON_3,
    text: "DEBUG_COLLECTABLE prints the collectable objects that are found.",
  }, {
    "only-when-found": [
      ...prints(false, ["DEBUG_COLLECTABLE"], []),
      ...prints(true, ["DEBUG_COLLECTABLE"], DEAD_LIST),
    ],
  }),
  documented("debug.uncollectable", {
    anchor: "gc.DEBUG_UNCOLLECTABLE",
    profiles: PYTHON_3,
    text: "DEBUG_UNCOLLECTABLE prints the uncollectable objects, which go to garbage.",
  }, {
    "only-those": [
      ...prints(false, ["DEBUG_UNCOLLECTABLE"], DEAD_LIST),
      ...prints(true, ["DEBUG_UNCOLLECTABLE"], deadCycle("a", "legacy")),
      ["garbage"],
      "garbage a",
    ],
  }),
  documented("debug.objects", {
    anchor: "gc.DEBUG_OBJECTS",
    profiles: PYTHON_2,
    text: "Objects other than instances are printed only with DEBUG_OBJECTS.",
  }, {
    "collectable-list": [
      ...prints(false, ["DEBUG_COLLECTABLE", "DEBUG_INSTANCES"], DEAD_LIST),
      ...prints(false, ["DEBUG_UNCOLLECTABLE", "DEBUG_OBJECTS"], DEAD_LIST),
      ...prints(true, ["DEBUG_COLLECTABLE", "DEBUG_OBJECTS"], DEAD_LIST),
    ],
  }),
  documented("debug.instances", {
    anchor: "gc.DEBUG_INSTANCES",
    profiles: PYTHON_2,
    text: "Instances are printed only with DEBUG_INSTANCES.",
  }, {
    "uncollectable-instance": [
      ...prints(false, ["DEBUG_UNCOLLECTABLE"], DEAD_INSTANCE),
      ...prints(false, ["DEBUG_COLLECTABLE", "DEBUG_INSTANCES"], DEAD_INSTANCE),
      ...prints(true, ["DEBUG_UNCOLLECTABLE", "DEBUG_INSTANCES"], DEAD_INSTANCE),
    ],
  }),
  documented("debug.saveall", {
    anchor: "gc.DEBUG_SAVEALL",
    profiles: ALL,
    text: "With DEBUG_SAVEALL, unreachable objects go to garbage and are not freed.",
  }, {
    "saved": [["set_debug", ["DEBUG_SAVEALL"]], ["list", "live"], ...DEAD_LIST, ["collect", null], [
      "garbage",
    ], "garbage l"],
    "left-whole": {
      profiles: since("2.7"),
      script: [
        ["set_debug", ["DEBUG_SAVEALL"]],
        ["list", "x"],
        ...cycle("a"),
        ["store", "a", 1, "x"],
        ["del", "a"],
        ["collect", null],
        ["get_referrers", "x"],
        "get_referrers a",
      ],
    },
  }),
  documented("debug.leak", {
    anchor: "gc.DEBUG_LEAK",
    profiles: ALL,
    text: "DEBUG_LEAK is every flag but DEBUG_STATS, so it prints and saves.",
  }, {
    "value": {
      profiles: PYTHON_3,
      script: [
        ["set_debug", ["DEBUG_LEAK"]],
        ["debug_is", ["DEBUG_COLLECTABLE", "DEBUG_UNCOLLECTABLE", "DEBUG_SAVEALL"]],
        "debug_is true",
        ["debug_is", 0],
        "debug_is false",
      ],
    },
    "value-with-filters": {
      profiles: PYTHON_2,
      script: [
        ["set_debug", ["DEBUG_LEAK"]],
        ["debug_is", [
          "DEBUG_COLLECTABLE",
          "DEBUG_UNCOLLECTABLE",
          "DEBUG_INSTANCES",
          "DEBUG_OBJECTS",
          "DEBUG_SAVEALL",
        ]],
        "debug_is true",
        ["debug_is", 0],
        "debug_is false",
      ],
    },
    "effect": [...prints(true, ["DEBUG_LEAK"], DEAD_LIST), ["garbage"], "garbage l"],
  }),
  cpython("debug.values", {
    anchor: "gc.set_debug",
    profiles: since("2.7"),
    text: "The flags have CPython's values, and unknown bits are kept.",
  }, {
    "constants": Object.entries({ STATS: 1, COLLECTABLE: 2, UNCOLLECTABLE: 4, SAVEALL: 32 })
      .flatMap(([name, value]): Script => [["constant", `DEBUG_${name}`], `constant ${value}`]),
    "unknown-bits": [["set_debug", 1024], ["call", "get_debug"], "get_debug 1024"],
  }),
  cpython("debug.output", {
    anchor: "gc.set_debug",
    profiles: since("2.7"),
    text: "Debug output has CPython's wording.",
  }, {
    "python-3": {
      profiles: PYTHON_3,
      script: [
        ...DEAD_LIST,
        ["set_debug", 3],
        ["collect", 2],
        "stderr gc: collecting generation 2...",
        "stderr gc: objects in each generation: * * *",
        "stderr gc: objects in permanent generation: *",
        "stderr gc: collectable <list *",
        "stderr gc: done, 1 unreachable, 0 uncollectable, * elapsed",
        "collect 1",
      ],
    },
    "python-2": {
      profiles: ["2.7"],
      script: [
        ...DEAD_LIST,
        ["set_debug", 19],
        ["collect", 2],
        "stderr gc: collecting generation 2...",
        "stderr gc: objects in each generation: * * *",
        "stderr gc: collectable <list *",
        "stderr gc: done, 1 unreachable, 0 uncollectable, * elapsed.",
        "collect 1",
        ["collect", 2],
        "stderr gc: collecting generation 2...",
        "stderr gc: objects in each generation: * * *",
        "stderr gc: done, * elapsed.",
        "collect 0",
      ],
    },
    "before-the-callbacks-stop": {
      profiles: generational(PYTHON_3),
      script: [
        ["add_callback", "c", "log"],
        ["set_debug", 1],
        ["collect", 0],
        "gc_callback c start 0 0 0",
        "stderr gc: collecting generation 0...",
        "stderr gc: objects in each generation: * * *",
        "stderr gc: objects in permanent generation: *",
        "stderr gc: done, 0 unreachable, 0 uncollectable, * elapsed",
        "gc_callback c stop 0 0 0",
        "collect 0",
      ],
    },
  }),

  documented("garbage.legacy", {
    anchor: "gc.garbage",
    profiles: PYTHON_3,
    text: "garbage gets the unreachable objects that a tp_del keeps from being freed.",
  }, {
    "listed": [
      ...deadCycle("a", "legacy"),
      ...deadCycle("b"),
      ["collect", null],
      ["garbage"],
      "garbage a",
      ["finalized"],
      "finalized",
    ],
  }),
  documented("garbage.del-is-collected", {
    anchor: "gc.garbage",
    profiles: PYTHON_3,
    text: "A cycle with __del__ is collected, and does not go to garbage.",
  }, {
    "two-finalizers": [
      ["object", "a", "log"],
      ["object", "b", "log"],
      ["store", "a", 0, "b"],
      ["store", "b", 0, "a"],
      ["del", "a"],
      ["del", "b"],
      ["collect", null],
      ["collect", null],
      ["finalized"],
      "finalized a b",
      ["garbage"],
      "garbage",
    ],
  }),
  documented("garbage.del-is-uncollectable", {
    anchor: "gc.garbage",
    profiles: PYTHON_2,
    text:
      "One __del__ makes its whole cycle uncollectable, and only the objects that have one go to garbage.",
  }, {
    "mixed-cycle": [
      ["object", "a", "log"],
      ["object", "b", null],
      ["weakref", "w", "b", false],
      ["store", "a", 0, "b"],
      ["store", "b", 0, "a"],
      ["del", "a"],
      ["del", "b"],
      ["collect", null],
      ["garbage"],
      "garbage a",
      ["deref", "w"],
      "deref b",
      ["finalized"],
      "finalized",
    ],
  }),
  documented("garbage.mutable", {
    anchor: "gc.garbage",
    profiles: since("2.7"),
    text: "The program can change the list, and what it removes can be collected again.",
  }, {
    "emptied": [
      ["set_debug", ["DEBUG_SAVEALL"]],
      ...DEAD_LIST,
      ["collect", null],
      ["set_debug", 0],
      ["collect", null],
      "collect 0",
      ["clear_garbage"],
      ["garbage"],
      "garbage",
      ["collect", null],
      "collect 1",
    ],
  }),
  documented("garbage.shutdown", {
    anchor: "gc.garbage",
    profiles: PYTHON_3,
    text:
      "If garbage is not empty at shutdown there is a ResourceWarning, and DEBUG_UNCOLLECTABLE prints the objects.",
  }, {
    "warned": [
      ...deadCycle("a", "legacy"),
      ["collect", null],
      ["shutdown"],
      "warned true",
      "listed false",
    ],
    "printed": [
      ...deadCycle("a", "legacy"),
      ["collect", null],
      ["set_debug", ["DEBUG_UNCOLLECTABLE"]],
      ["shutdown"],
      "warned true",
      "listed true",
    ],
    "empty": [...deadCycle("a"), ["collect", null], "collect 1", ["shutdown"], "warned false"],
  }),
  cpython("garbage.shutdown-details", {
    anchor: "gc.garbage",
    profiles: PYTHON_3,
    text: "The warning counts the objects, and DEBUG_SAVEALL suppresses it.",
  }, {
    "wording": [
      ...deadCycle("a", "legacy"),
      ["collect", 2],
      "collect 1",
      ["set_debug", 4],
      ["shutdown"],
      "warned true",
      SHUTDOWN_WARNING,
      "listed true",
    ],
    "saveall": {
      contradiction: "The page promises a warning whenever garbage is not empty.",
      script: [
        ["set_debug", 32],
        ...DEAD_LIST,
        ["collect", 2],
        "collect 1",
        ["shutdown"],
        "warned false",
        "listed false",
      ],
    },
  }),
];
