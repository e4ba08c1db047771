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
import { DEAD_LIST } from "./shared_scripts.ts";

const DEAD_INSTANCE: Script = [
  ["instance", "i", "log"],
  ["store", "i", 0, "i"],
  ["del", "i"],
];
const FLAGS = ["DEBUG_STATS", "DEBUG_COLLECTABLE", "DEBUG_UNCOLLECTABLE", "DEBUG_SAVEALL"];

function prints(expected: boolean, flags: string[], garbage: Script): Script {
  return [["set_debug", flags], ...garbage, ["collect", null], ["printed"], `printed ${expected}`];
}

/** The debug flags. */
export const DEBUGGING: readonly Entry[] = [
  documented("debug.flags", {
    anchor: "gc.set_debug",
    profiles: ALL,
    about: ["set_debug", "get_debug"],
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
    "replaced": [
      ["set_debug", ["DEBUG_UNCOLLECTABLE"]],
      ["set_debug", ["DEBUG_SAVEALL"]],
      ["debug_is", ["DEBUG_SAVEALL"]],
      "debug_is true",
    ],
    "each-alone": FLAGS.flatMap((flag): Script => [
      ["set_debug", [flag]],
      ["debug_is", [flag]],
      "debug_is true",
      ["debug_is", FLAGS.filter((other) => other !== flag)],
      "debug_is false",
      ["debug_is", 0],
      "debug_is false",
    ]),
  }),
  documented("debug.stderr", {
    anchor: "gc.set_debug",
    profiles: since("2.7"),
    text: "Debug output goes to whatever sys.stderr is when it is written.",
  }, {}),
  documented("debug.stats", {
    anchor: "gc.DEBUG_STATS",
    profiles: ALL,
    text: "DEBUG_STATS prints to stderr during a collection.",
  }, {
    "only-when-set": [
      ...prints(false, [], DEAD_LIST),
      ...prints(true, ["DEBUG_STATS"], []),
    ],
    "until-cleared": [
      ...prints(true, ["DEBUG_STATS"], []),
      ...prints(true, ["DEBUG_STATS", "DEBUG_SAVEALL"], []),
      ...prints(false, [], []),
    ],
  }),
  documented("debug.collectable", {
    anchor: "gc.DEBUG_COLLECTABLE",
    profiles: PYTHON_3,
    text: "DEBUG_COLLECTABLE prints the collectable objects that are found.",
  }, {
    "only-when-found": [
      ...prints(false, [], DEAD_LIST),
      ...prints(true, ["DEBUG_COLLECTABLE"], DEAD_LIST),
    ],
    "with-other-flags": prints(true, ["DEBUG_COLLECTABLE", "DEBUG_UNCOLLECTABLE"], deadCycle("a")),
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
    "only-when-set": prints(false, [], deadCycle("a", "legacy")),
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
    "saved": [
      ["set_debug", ["DEBUG_SAVEALL"]],
      ["list", "live"],
      ...DEAD_LIST,
      ["collect", null],
      ["garbage"],
      "garbage l",
    ],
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
    "every-object": [
      ["set_debug", ["DEBUG_SAVEALL"]],
      ["list", "l"],
      ["dict", "d"],
      ["tuple", "t", ["l", "d", null]],
      ["object", "o", null],
      ["store", "o", 0, "t"],
      ["store", "l", 0, "o"],
      ["store", "d", 0, "o"],
      ["del", "l"],
      ["del", "d"],
      ["del", "t"],
      ["del", "o"],
      ["collect", null],
      ["garbage"],
      "garbage * * * *",
    ],
    "appended": [
      ["set_debug", ["DEBUG_SAVEALL"]],
      ...deadCycle("a"),
      ["collect", null],
      ...deadCycle("b"),
      ["collect", null],
      ["garbage"],
      "garbage a b",
    ],
    "until-cleared": [
      ["set_debug", ["DEBUG_SAVEALL"]],
      ["set_debug", 0],
      ...DEAD_LIST,
      ["collect", null],
      ["garbage"],
      "garbage",
    ],
    "silently": prints(false, ["DEBUG_SAVEALL"], DEAD_LIST),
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
    "effect": [
      ...prints(true, ["DEBUG_LEAK"], DEAD_LIST),
      ["garbage"],
      "garbage l",
    ],
  }),
  cpython("debug.values", {
    anchor: "gc.set_debug",
    profiles: since("2.7"),
    text: "The flags have CPython's values, and unknown bits are kept.",
  }, {
    "constants": Object.entries({ STATS: 1, COLLECTABLE: 2, UNCOLLECTABLE: 4, SAVEALL: 32 })
      .flatMap(([name, value]): Script => [
        ["constant", `DEBUG_${name}`],
        `constant ${value}`,
      ]),
    "unknown-bits": [
      ["set_debug", 1024],
      ["call", "get_debug"],
      "get_debug 1024",
    ],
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
    "nothing-found": {
      profiles: PYTHON_3,
      match: "listed",
      script: [
        ...prints(false, ["DEBUG_COLLECTABLE"], []),
        ...prints(true, ["DEBUG_COLLECTABLE"], DEAD_LIST),
      ],
    },
  }),
];
