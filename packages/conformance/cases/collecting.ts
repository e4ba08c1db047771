import {
  ALL,
  cpython,
  cycle,
  deadCycle,
  deadWatchedCycle,
  documented,
  type Entry,
  except314,
  generational,
  INCREMENTAL,
  isAlive,
  isFreed,
  PYTHON_2,
  PYTHON_3,
  type Script,
  since,
  watchedCycle,
} from "./define.ts";

const anchor = "gc.collect";

function has(names: string, present = true): Script {
  return names.split(" ").flatMap((name): Script => [["has", name], `has ${present}`]);
}

/** The module as a whole, switching it on and off, and `collect`. */
export const COLLECTING: readonly Entry[] = [
  documented("module.names", {
    anchor: "module-gc",
    profiles: ALL,
    text: "The module has every name on its page.",
  }, {
    "basics": has(
      "enable disable isenabled collect set_debug get_debug set_threshold get_threshold garbage " +
        "DEBUG_STATS DEBUG_COLLECTABLE DEBUG_UNCOLLECTABLE DEBUG_SAVEALL DEBUG_LEAK",
    ),
    "debug-filters": { profiles: PYTHON_2, script: has("DEBUG_INSTANCES DEBUG_OBJECTS") },
    "inspection": {
      profiles: since("2.7"),
      script: has("get_count get_objects get_referrers get_referents is_tracked"),
    },
    "monitoring": {
      profiles: PYTHON_3,
      script: has("callbacks get_stats freeze unfreeze get_freeze_count"),
    },
    "is-finalized": { profiles: since("3.9"), script: has("is_finalized") },
  }),
  cpython("module.other-names", {
    anchor: "module-gc",
    profiles: since("2.7"),
    text: "It lacks the names of other versions.",
  }, {
    "python-2": {
      profiles: ["2.7"],
      script: [...has("collect"), ...has("callbacks freeze get_stats", false)],
    },
    "python-3": {
      profiles: PYTHON_3,
      script: [...has("collect"), ...has("DEBUG_INSTANCES DEBUG_OBJECTS", false)],
    },
    "is-finalized": {
      profiles: ["3.8"],
      script: [...has("freeze"), ...has("is_finalized", false)],
    },
  }),
  documented("module.counting", {
    anchor: "module-gc",
    profiles: ALL,
    text:
      "Reference counting frees what is in no cycle, so a program without cycles can do without the collector.",
  }, {
    "chain": [
      ["object", "a", "log"],
      ["object", "b", "log"],
      ["store", "a", 0, "b"],
      ["del", "b"],
      ["finalized"],
      "finalized",
      ["del", "a"],
      ["finalized"],
      "finalized a b",
    ],
  }),

  documented("enable.starts", {
    anchor: "gc.enable",
    profiles: ALL,
    text: "After enable(), cycles are collected without being asked.",
  }, {
    "after-disable": [
      ["call", "set_threshold", 100],
      ...deadWatchedCycle("a"),
      ["cycles", 300],
      ...isAlive("a"),
      ["call", "enable"],
      ["cycles", 300],
      ...isFreed("a"),
    ],
  }),
  documented("disable.stops", {
    anchor: "gc.disable",
    profiles: ALL,
    text: "After disable(), nothing is collected until collect() is called.",
  }, {
    "past-the-threshold": {
      thresholds: [100, 10, 10],
      script: [["call", "disable"], ...deadWatchedCycle("a"), ["cycles", 3000], ...isAlive("a"), [
        "collect",
        null,
      ], ...isFreed("a")],
    },
  }),
  documented("isenabled.reports", {
    anchor: "gc.isenabled",
    profiles: ALL,
    text: "isenabled() says whether automatic collection is on.",
  }, {
    "both-ways": [
      ["call", "enable"],
      ["call", "isenabled"],
      "isenabled true",
      ["call", "disable"],
      ["call", "isenabled"],
      "isenabled false",
    ],
  }),

  documented("collect.full", {
    anchor,
    profiles: ALL,
    text: "With no argument, collect() frees unreachable cycles of any age.",
  }, {
    "young": [...deadWatchedCycle("a"), ["collect", null], ...isFreed("a")],
    "old": [...watchedCycle("a"), ["collect", null], ["collect", null], ["del", "a"], [
      "collect",
      null,
    ], ...isFreed("a")],
    "through-containers": [
      ["object", "a", null],
      ["weakref", "a_ref", "a", false],
      ["tuple", "t", ["a", null, null]],
      ["dict", "d"],
      ["list", "l"],
      ["store", "d", 0, "t"],
      ["store", "l", 0, "d"],
      ["store", "a", 0, "l"],
      ["del", "a"],
      ["del", "t"],
      ["del", "d"],
      ["del", "l"],
      ["collect", null],
      ...isFreed("a"),
    ],
    "through-a-set-and-attributes": [
      ["instance", "a", null],
      ["weakref", "a_ref", "a", false],
      ["set", "s"],
      ["store", "s", 0, "a"],
      ["store", "a", 0, "s"],
      ["del", "a"],
      ["del", "s"],
      ["collect", null],
      ...isFreed("a"),
    ],
    "finalizer": {
      profiles: PYTHON_3,
      script: [...deadCycle("a", "log"), ["collect", null], ["finalized"], "finalized a"],
    },
  }),
  documented("collect.reachable", {
    anchor,
    profiles: ALL,
    text: "A collection frees only what is unreachable.",
  }, {
    "held-indirectly": [
      ...watchedCycle("a"),
      ["list", "l"],
      ["store", "l", 0, "a"],
      ["del", "a"],
      ["collect", null],
      ...isAlive("a"),
      ["del", "l"],
      ["collect", null],
      ...isFreed("a"),
    ],
    "held-by-garbage-too": [
      ...watchedCycle("a"),
      ...watchedCycle("b"),
      ["store", "b", 1, "a"],
      ["del", "b"],
      ["collect", null],
      ...isAlive("a"),
      ...isFreed("b"),
    ],
  }),
  documented("collect.result", {
    anchor,
    profiles: ALL,
    text: "collect() returns the number of unreachable objects that it found.",
  }, {
    "two-lists": [
      ["list", "a"],
      ["list", "b"],
      ["store", "a", 0, "b"],
      ["store", "b", 0, "a"],
      ["collect", null],
      "collect 0",
      ["del", "a"],
      ["del", "b"],
      ["collect", null],
      "collect 2",
      ["collect", null],
      "collect 0",
    ],
    "with-uncollectable": {
      profiles: PYTHON_3,
      script: [...deadCycle("a"), ...deadCycle("b", "legacy"), ["collect", null], "collect 2"],
    },
    "with-del": {
      profiles: PYTHON_2,
      script: [...deadCycle("a"), ...deadCycle("b", "log"), ["collect", null], "collect 2"],
    },
  }),
  documented("collect.young", {
    anchor,
    profiles: since("2.7"),
    text: "collect(0) collects the youngest generation alone.",
  }, {
    "spares-a-survivor": [
      ...watchedCycle("old"),
      ["collect", 0],
      ["del", "old"],
      ...deadWatchedCycle("new"),
      ["collect", 0],
      ...isFreed("new"),
      ...isAlive("old"),
    ],
  }),
  documented("collect.middle", {
    anchor,
    profiles: generational(since("2.7")),
    text: "collect(1) collects all of generations 0 and 1, and not 2.",
  }, {
    "three-ages": [
      ...watchedCycle("a"),
      ["collect", 1],
      ...watchedCycle("b"),
      ["collect", 0],
      ["del", "a"],
      ["del", "b"],
      ...deadWatchedCycle("c"),
      ["collect", 1],
      ...isAlive("a"),
      ...isFreed("b"),
      ...isFreed("c"),
    ],
    "5000-survivors": [
      ["cycles", 5000],
      ["collect", 0],
      ["drop_cycles"],
      ["collect", 1],
      "collect 5000",
      ["collect", null],
      "collect 0",
    ],
  }),
  documented("collect.increment", {
    anchor,
    profiles: INCREMENTAL,
    text: "collect(1) collects the young generation and an increment of the old.",
  }, {
    "takes-the-young": {
      ...except314(INCREMENTAL),
      script: [...deadWatchedCycle("a"), ["collect", 1], ...isFreed("a")],
    },
    "not-all-the-old": [
      ["cycles", 5000],
      ["collect", 0],
      ["drop_cycles"],
      ["collect", 1],
      "collect ..2500",
      ["collect", null],
      "collect 2500..",
    ],
    "all-the-old-in-time": {
      profiles: ["3.13"],
      contradiction:
        "CPython 3.14.2 does no work in collect(1) until enough new objects have been made.",
      script: [
        ["cycles", 5000],
        ["collect", 2],
        ["drop_cycles"],
        ["collect_times", 1, 1000],
        "collect_times 5000",
      ],
    },
  }),
  documented("collect.oldest", {
    anchor,
    profiles: since("2.7"),
    text: "collect(2) is a full collection.",
  }, {
    "old-and-young": [
      ...watchedCycle("a"),
      ["collect", 2],
      ["del", "a"],
      ...deadWatchedCycle("b"),
      ["collect", 2],
      ...isFreed("a"),
      ...isFreed("b"),
    ],
  }),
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
  documented("collect.no-argument", {
    anchor,
    profiles: ["2.2"],
    text: "collect() takes no argument.",
  }, {
    "refused": [["call", "collect", 2], "collect raises TypeError"],
  }),
  cpython("collect.types", {
    anchor,
    profiles: since("2.7"),
    text: "The generation must be an integer that fits a C int.",
  }, {
    "not-an-integer": [1.5, "1", null].flatMap((
      value,
    ): Script => [["call", "collect", value], "collect raises TypeError"]),
    "too-large": [["call", "collect", 2 ** 40], "collect raises OverflowError"],
    "too-many": [["call", "collect", 1, 2], "collect raises TypeError"],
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
    "outside-a-collection": [
      ...deadCycle("a"),
      ["object", "b", "collect"],
      ["del", "b"],
      "finalize b",
      "collect 1",
    ],
  }),
  cpython("collect.attribute-dict", {
    anchor,
    profiles: since("2.7"),
    text: "Up to 3.10 free attributes are in a dict that counts as an object.",
  }, {
    "separate": {
      profiles: ["2.7", "3.8", "3.9", "3.10"],
      script: [
        ["instance", "a", null],
        ["store", "a", 0, "a"],
        ["del", "a"],
        ["collect", 2],
        "collect 2",
      ],
    },
    "inline": {
      profiles: since("3.11"),
      script: [
        ["instance", "a", null],
        ["store", "a", 0, "a"],
        ["del", "a"],
        ["collect", 2],
        "collect 1",
      ],
    },
  }),
  cpython("collect.counts", {
    anchor,
    profiles: since("2.7"),
    text: "A collection leaves the survivors' reference counts right.",
  }, {
    "garbage-lets-go": [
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
  }),
];
