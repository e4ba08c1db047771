import {
  cpython,
  cycle,
  deadCycle,
  documented,
  type Entry,
  isFreed,
  PYTHON_2,
  PYTHON_3,
  type Script,
  since,
  watchedCycle,
} from "./define.ts";
import { COLLECT_THREE_TIMES, DEAD_LIST } from "./shared_scripts.ts";

const SHUTDOWN_WARNING = "warning gc: 1 uncollectable objects at shutdown";
const THREE_UNCOLLECTABLE: Script = [
  ...deadCycle("a", "legacy"),
  ...deadCycle("b", "legacy"),
  ...deadCycle("c", "legacy"),
  ["collect", null],
];

/** `gc.garbage`, and what becomes of it at shutdown. */
export const GARBAGE: readonly Entry[] = [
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
    "each-once": [
      ...deadCycle("a", "legacy"),
      ...deadCycle("b", "legacy"),
      ...COLLECT_THREE_TIMES,
      ["garbage"],
      "garbage * *",
    ],
    "not-the-reachable": [
      ...cycle("a", "legacy"),
      ["collect", null],
      ["garbage"],
      "garbage",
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
      ...COLLECT_THREE_TIMES,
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
    text: "A program can change garbage, and the objects that it removes can be collected again.",
  }, {
    "emptied": [
      ...watchedCycle("held"),
      ...cycle("saved"),
      ["store", "saved", 1, "held"],
      ["del", "saved"],
      ["set_debug", ["DEBUG_SAVEALL"]],
      ["collect", null],
      ["set_debug", 0],
      ["del", "held"],
      ["clear_garbage"],
      ...COLLECT_THREE_TIMES,
      ["garbage"],
      "garbage",
      ...isFreed("held"),
    ],
  }),
  cpython("garbage.recounted", {
    anchor: "gc.garbage",
    profiles: since("2.7"),
    text: "What is in garbage counts as reachable, and is counted again once it is taken out.",
  }, {
    "emptied": {
      match: "listed",
      script: [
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
    },
  }),
  documented("garbage.shutdown", {
    anchor: "gc.garbage",
    profiles: PYTHON_3,
    text:
      "If garbage is not empty at shutdown there is a ResourceWarning, and DEBUG_UNCOLLECTABLE prints the objects.",
  }, {
    "warned": [
      ...THREE_UNCOLLECTABLE,
      ["shutdown"],
      "warned true",
      "listed false",
    ],
    "printed": [
      ...THREE_UNCOLLECTABLE,
      ["set_debug", ["DEBUG_UNCOLLECTABLE"]],
      ["shutdown"],
      "warned true",
      "listed true",
    ],
    "empty": [
      ...deadCycle("a"),
      ["collect", null],
      ["shutdown"],
      "warned false",
    ],
  }),
  cpython("garbage.shutdown-details", {
    anchor: "gc.garbage",
    profiles: PYTHON_3,
    text: "The shutdown warning counts the objects, and DEBUG_SAVEALL suppresses it.",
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
    "saved-earlier": {
      match: "listed",
      script: [
        ["set_debug", ["DEBUG_SAVEALL"]],
        ...DEAD_LIST,
        ["collect", 2],
        ["set_debug", 0],
        ["shutdown"],
        "warned true",
      ],
    },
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
