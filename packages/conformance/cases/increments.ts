import {
  cpython,
  documented,
  type Entry,
  INCREMENTAL,
  isFreed,
  type Script,
  watchedCycle,
} from "./define.ts";
import { largeOldRingsAreFreed } from "./shared_scripts.ts";

const anchor = "gc.set_threshold";

/** 20,000 old objects that are garbage. */
const OLD_GARBAGE: Script = [["cycles", 20_000], ["collect", 2], ["drop_cycles"]];
/** Three automatic collections leave at least half of 10,000 old objects that are garbage. */
const MOST_OLD_GARBAGE_STAYS: Script = [
  ["call", "disable"],
  ["cycles", 10_000],
  ["collect", 0],
  ["collect", 1],
  ["drop_cycles"],
  ["call", "enable"],
  ["cycles", 350],
  ["collect", 2],
  "collect 5000..",
];
const OLD_CYCLE_IS_FREED: Script = [
  ...watchedCycle("a"),
  ["collect", 2],
  ["del", "a"],
  ["cycles", 100_000],
  ...isFreed("a"),
];
const NO_MINIMUM_SHARE =
  "CPython 3.14.2 sizes an increment by the new objects, and has no floor of 1%.";

/** Incremental collection of the old generation. */
export const INCREMENTS: readonly Entry[] = [
  documented("increment.automatic", {
    anchor,
    about: [],
    profiles: INCREMENTAL,
    text: "Each automatic collection takes the young generation and part of the old.",
  }, {
    // A three-generation collector would wait for threshold2, and so fails the next two cases.
    "large-rings-again-and-again": {
      thresholds: [100, 10, 1000],
      script: largeOldRingsAreFreed(),
    },
    "old-garbage-goes": { thresholds: [100, 10, 1000], script: OLD_CYCLE_IS_FREED },
    "not-all-at-once": { thresholds: [100, 10, 10], script: MOST_OLD_GARBAGE_STAYS },
  }),
  documented("increment.share", {
    anchor,
    about: [],
    profiles: ["3.13"],
    text: "At a threshold1 of 10, a collection scans 1% of the old generation.",
  }, {
    "ten-increments": {
      assumesEmptyHeap: true,
      contradiction: NO_MINIMUM_SHARE,
      script: [
        ...OLD_GARBAGE,
        ["collect_times", 1, 10],
        "collect_times 1000..4000",
      ],
    },
  }),
  documented("increment.inverse", {
    anchor,
    about: [],
    profiles: ["3.13"],
    text: "The share of the old generation is inversely proportional to threshold1.",
  }, {
    "smaller": {
      assumesEmptyHeap: true,
      contradiction: NO_MINIMUM_SHARE,
      script: [
        ["call", "set_threshold", 2000, 50],
        ...OLD_GARBAGE,
        ["collect_times", 1, 10],
        "collect_times 200..800",
      ],
    },
    "larger": {
      assumesEmptyHeap: true,
      contradiction: NO_MINIMUM_SHARE,
      script: [
        ["call", "set_threshold", 2000, 2],
        ...OLD_GARBAGE,
        ["collect_times", 1, 10],
        "collect_times 5000..20000",
      ],
    },
  }),
  documented("increment.threshold2", {
    anchor,
    about: [],
    profiles: INCREMENTAL,
    text: "threshold2 is ignored.",
  }, {
    "no-full-collection": { thresholds: [100, 10, 0], script: MOST_OLD_GARBAGE_STAYS },
    "no-delay": { thresholds: [100, 10, 1_000_000], script: OLD_CYCLE_IS_FREED },
  }),
  cpython("increment.reported", {
    anchor,
    about: [],
    profiles: INCREMENTAL,
    text: "Automatic collections report generation 1, and free garbage as it ages.",
  }, {
    "generation": {
      assumesEmptyHeap: true,
      thresholds: [100, 10, 0],
      script: [
        ["cycles", 20_000],
        ["get_stats"],
        "get_stats 0 0 0 1.. 0 0 0 0 0",
      ],
    },
    "never-generation-2": {
      assumesEmptyHeap: true,
      thresholds: [100, 1, 1],
      script: [
        ["cycles", 5000],
        ["get_stats"],
        "get_stats * * * 1.. * * 0 * *",
      ],
    },
    "peak-of-300000": {
      assumesEmptyHeap: true,
      thresholds: [2000, 10, 0],
      script: [
        ["churn", 300_000, 5000],
        "churn 5000..250000",
      ],
    },
  }),
];
