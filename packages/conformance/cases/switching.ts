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
 * A tracing collector may clear weakrefs whenever its nursery fills, so a finalizer is the steadier
 * sign. It hangs off the cycle, since Python 2 would not collect it inside one.
 */
const DEAD_CYCLE_WITH_WITNESS: Script = [
  ...cycle("a"),
  ["object", "witness", "log"],
  ["store", "a", 1, "witness"],
  ["del", "witness"],
  ["del", "a"],
];

/** Switching automatic collection on and off. */
export const SWITCHING: readonly Entry[] = [
  documented("enable.starts", {
    anchor: "gc.enable",
    profiles: ALL,
    text: "After enable(), cycles are collected without being asked.",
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
      ...DEAD_CYCLE_WITH_WITNESS,
      ["cycles", 10_000],
      ["finalized"],
      "finalized",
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
      ...DEAD_CYCLE_WITH_WITNESS,
      ["cycles", 10_000],
      ["finalized"],
      "finalized",
    ],
    "twice": [
      ["call", "enable"],
      ["call", "disable"],
      ["call", "disable"],
      ...DEAD_CYCLE_WITH_WITNESS,
      ["cycles", 10_000],
      ["finalized"],
      "finalized",
    ],
    "after-collect": [
      ["call", "disable"],
      ["collect", null],
      ...DEAD_CYCLE_WITH_WITNESS,
      ["cycles", 10_000],
      ["finalized"],
      "finalized",
    ],
    "after-set-threshold": [
      ["call", "disable"],
      ["call", "set_threshold", 0],
      ["call", "set_threshold", 100],
      ...DEAD_CYCLE_WITH_WITNESS,
      ["cycles", 10_000],
      ["finalized"],
      "finalized",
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
