import {
  ALL,
  deadCycle,
  deadWatchedCycle,
  documented,
  type Entry,
  except314,
  generational,
  INCREMENTAL,
  isAlive,
  isFreed,
  PYTHON_3,
  type Script,
  since,
  watchedCycle,
  watchedRing,
} from "./define.ts";
import { COLLECT_EDGES } from "./collect_edges.ts";
import { COLLECT_RESULT } from "./collect_result.ts";
import { MODULE_NAMES } from "./module_names.ts";
import { HELD_IN_EACH_PLACE, THROUGH_EACH_PLACE } from "./places.ts";
import { SWITCHING } from "./switching.ts";

const anchor = "gc.collect";

/** One dead cycle in each generation. A survivor moves up by one, so "old" must survive twice. */
const THREE_AGES: Script = [
  ...watchedCycle("old"),
  ["collect", 0],
  ["collect", 1],
  ...watchedCycle("middle"),
  ["collect", 0],
  ["del", "old"],
  ["del", "middle"],
  ...deadWatchedCycle("young"),
];

/** The module's names, `enable` and `disable`, and `collect`. */
export const COLLECTING: readonly Entry[] = [
  ...MODULE_NAMES,
  ...SWITCHING,
  documented("collect.full", {
    anchor,
    profiles: ALL,
    text: "With no argument, collect() frees unreachable cycles of any age.",
  }, {
    "young": [
      ...deadWatchedCycle("a"),
      ["collect", null],
      ...isFreed("a"),
    ],
    "old": [
      ...watchedCycle("a"),
      ["collect", null],
      ["collect", null],
      ["del", "a"],
      ["collect", null],
      ...isFreed("a"),
    ],
    "every-age": {
      profiles: since("2.7"),
      script: [
        ...THREE_AGES,
        ["collect", null],
        ...isFreed("old"),
        ...isFreed("middle"),
        ...isFreed("young"),
      ],
    },
    "at-a-threshold-of-zero": {
      thresholds: [0, 10, 10],
      script: [
        ...watchedCycle("a"),
        ["collect", null],
        ["del", "a"],
        ["collect", null],
        ...isFreed("a"),
      ],
    },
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
    ...THROUGH_EACH_PLACE,
    "large-ring": [...watchedRing("a", 20_000), ["del", "a"], ["collect", null], ...isFreed("a")],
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
      script: [
        ...deadCycle("a", "log"),
        ["collect", null],
        ["collect", null],
        ["collect", null],
        ["finalized"],
        "finalized a",
      ],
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
    ...HELD_IN_EACH_PLACE,
    "in-each-generation": {
      profiles: since("2.7"),
      script: [
        ...watchedCycle("a"),
        ["list", "l"],
        ["collect", 2],
        ...watchedCycle("b"),
        ["store", "l", 0, "a"],
        ["store", "l", 1, "b"],
        ["del", "a"],
        ["del", "b"],
        ["collect", 0],
        ["collect", 1],
        ["collect", 2],
        ...isAlive("a"),
        ...isAlive("b"),
      ],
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
    // An automatic collection ages the object here. A faulty collect(0) that collects too much
    // would also promote the object too far, and so hide its own fault.
    "spares-generation-1": {
      assumesPromptCollection: true,
      profiles: generational(since("2.7")),
      thresholds: [100, 1000, 1000],
      script: [
        ...watchedCycle("a"),
        ["cycles", 350],
        ["call", "disable"],
        ["del", "a"],
        ["collect", 0],
        ...isAlive("a"),
      ],
    },
    "spares-each-older-generation": [
      ...THREE_AGES,
      ["collect", 0],
      ...isFreed("young"),
      ...isAlive("middle"),
      ...isAlive("old"),
    ],
    "however-often": [
      ...THREE_AGES,
      ["collect_times", 0, 150],
      ...isAlive("middle"),
      ...isAlive("old"),
    ],
  }),
  documented("collect.middle", {
    anchor,
    profiles: generational(since("2.7")),
    text: "collect(1) collects all of generations 0 and 1, and not 2.",
  }, {
    "three-ages": [
      ...THREE_AGES,
      ["collect", 1],
      ...isFreed("young"),
      ...isFreed("middle"),
      ...isAlive("old"),
    ],
    "however-often": [
      ...THREE_AGES,
      ["collect_times", 1, 30],
      ...isAlive("old"),
    ],
    "5000-survivors": [
      ...watchedCycle("first"),
      ["cycles", 5000],
      ...watchedCycle("last"),
      ["collect", 0],
      ["del", "first"],
      ["drop_cycles"],
      ["del", "last"],
      ["collect", 1],
      ...isFreed("first"),
      ...isFreed("last"),
    ],
  }),
  documented("collect.increment", {
    anchor,
    profiles: INCREMENTAL,
    text: "collect(1) collects the young generation and an increment of the old.",
  }, {
    "takes-the-young": {
      ...except314(INCREMENTAL),
      script: [
        ...deadWatchedCycle("a"),
        ["collect", 1],
        ...isFreed("a"),
      ],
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
        "collect_times 5000..7500",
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
    "every-age": [
      ...THREE_AGES,
      ["collect", 2],
      ...isFreed("old"),
      ...isFreed("middle"),
      ...isFreed("young"),
    ],
  }),
  ...COLLECT_RESULT,
  ...COLLECT_EDGES,
];
