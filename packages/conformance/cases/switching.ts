import {
  ALL,
  cycle,
  deadWatchedCycle,
  documented,
  type Entry,
  isAlive,
  isFreed,
  type Script,
} from "./define.ts";

/**
 * Leaves a dead cycle, allocates far past the default threshold, and expects no collection.
 *
 * A finalizer detects the collection, because a tracing collector may clear weakrefs whenever its
 * nursery fills. The finalizer's object is outside the cycle, where Python 2 can free it.
 */
const NOTHING_IS_COLLECTED: Script = [
  ...cycle("a"),
  ["object", "witness", "log"],
  ["store", "a", 1, "witness"],
  ["del", "witness"],
  ["del", "a"],
  ["cycles", 10_000],
  ["finalized"],
  "finalized",
];

/** Switching automatic collection on and off. */
export const SWITCHING: readonly Entry[] = [
  documented("enable.starts", {
    anchor: "gc.enable",
    profiles: ALL,
    text: "After enable(), cycles are collected automatically.",
  }, {
    "after-disable": [
      ["call", "set_threshold", 100],
      ...deadWatchedCycle("a"),
      ["call", "enable"],
      ["cycles", 20_000],
      ...isFreed("a"),
    ],
    "after-two-disables": {
      thresholds: [100, 10, 10],
      script: [
        ["call", "disable"],
        ["call", "disable"],
        ["call", "enable"],
        ...deadWatchedCycle("a"),
        ["cycles", 20_000],
        ...isFreed("a"),
      ],
    },
    "after-collect": {
      thresholds: [100, 10, 10],
      script: [
        ["call", "enable"],
        ["collect", null],
        ...deadWatchedCycle("a"),
        ["cycles", 20_000],
        ...isFreed("a"),
      ],
    },
  }),
  documented("disable.stops", {
    anchor: "gc.disable",
    profiles: ALL,
    text: "After disable(), nothing is collected until collect() is called.",
  }, {
    "default-thresholds": [
      ["call", "enable"],
      ["call", "disable"],
      ...NOTHING_IS_COLLECTED,
    ],
    "past-the-threshold": {
      thresholds: [100, 10, 10],
      script: [
        ["call", "disable"],
        ...deadWatchedCycle("a"),
        ["cycles", 3000],
        ...isAlive("a"),
        ["collect", null],
        ...isFreed("a"),
      ],
    },
    "after-two-enables": [
      ["call", "enable"],
      ["call", "enable"],
      ["call", "disable"],
      ...NOTHING_IS_COLLECTED,
    ],
    "twice": [
      ["call", "enable"],
      ["call", "disable"],
      ["call", "disable"],
      ...NOTHING_IS_COLLECTED,
    ],
    "after-collect": [
      ["call", "disable"],
      ["collect", null],
      ...NOTHING_IS_COLLECTED,
    ],
    "after-set-threshold": [
      ["call", "disable"],
      ["call", "set_threshold", 0],
      ["call", "set_threshold", 100],
      ...NOTHING_IS_COLLECTED,
    ],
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
    "asked-twice": [
      ["call", "disable"],
      ["call", "isenabled"],
      "isenabled false",
      ["call", "isenabled"],
      "isenabled false",
      ["call", "enable"],
      ["call", "isenabled"],
      "isenabled true",
      ["call", "isenabled"],
      "isenabled true",
    ],
  }),
];
