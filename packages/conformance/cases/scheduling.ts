import {
  ALL,
  between,
  cpython,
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
} from "./define.ts";

const anchor = "gc.set_threshold";

/** 20,000 old objects that are garbage. */
const OLD_GARBAGE: Script = [["cycles", 20_000], ["collect", 2], ["drop_cycles"]];
/** A dead cycle and 19 other objects. */
const UP_TO_20: Script = [
  ...deadCycle("a", "log"),
  ...Array.from({ length: 19 }, (_, i) => ["object", `b${i}`, null] as const),
];
const NO_WORK = "CPython 3.14.2 sizes an increment by the new objects, and has no floor of 1%.";

/** Generations, thresholds, and when collections happen. */
export const SCHEDULING: readonly Entry[] = [
  documented("threshold.get", {
    anchor: "gc.get_threshold",
    profiles: ALL,
    text: "get_threshold() returns the three thresholds that were set.",
  }, {
    "all-three": {
      profiles: generational(ALL),
      script: [
        ["call", "set_threshold", 900, 8, 7],
        ["call", "get_threshold"],
        "get_threshold 900 8 7",
      ],
    },
    "the-first-two": [
      ["call", "set_threshold", 900, 8],
      ["call", "get_threshold"],
      "get_threshold 900 8 *",
    ],
    "the-first": [
      ["call", "set_threshold", 900],
      ["call", "get_threshold"],
      "get_threshold 900 * *",
    ],
  }),
  documented("threshold.zero", {
    anchor,
    profiles: ALL,
    text: "A threshold0 of 0 stops automatic collection.",
  }, {
    "then-restored": {
      thresholds: [0, 10, 10],
      script: [
        ...deadWatchedCycle("a"),
        ["cycles", 3000],
        ...isAlive("a"),
        ["call", "set_threshold", 100],
        ["cycles", 300],
        ...isFreed("a"),
      ],
    },
  }),
  documented("threshold.trigger", {
    anchor,
    profiles: ALL,
    text: "A collection starts when allocations minus deallocations exceed threshold0.",
  }, {
    "soon-after": {
      thresholds: [200, 10, 10],
      script: [
        ...deadWatchedCycle("a"),
        ["cycles", 150],
        ...isAlive("a"),
        ["cycles", 20_000],
        ...isFreed("a"),
      ],
    },
    "at-once": {
      ...except314(ALL),
      thresholds: [200, 10, 10],
      script: [
        ...deadWatchedCycle("a"),
        ["cycles", 150],
        ...isAlive("a"),
        ["cycles", 100],
        ...isFreed("a"),
      ],
    },
    "deallocations-count": {
      thresholds: [30, 10, 10],
      script: [
        ...deadWatchedCycle("a"),
        ...Array.from({ length: 40 }, (): Script => [["object", "x", null], ["del", "x"]]).flat(),
        ...isAlive("a"),
        ["cycles", 20_000],
        ...isFreed("a"),
      ],
    },
  }),
  documented("threshold.middle", {
    anchor,
    profiles: generational(ALL),
    text:
      "Generation 1 is examined only once generation 0 has been examined more than threshold1 times.",
  }, {
    "third-time": {
      thresholds: [100, 3, 10],
      script: [
        ...watchedCycle("a"),
        ["cycles", 150],
        ["del", "a"],
        ["cycles", 200],
        ...isAlive("a"),
        ["cycles", 300],
        ...isFreed("a"),
      ],
    },
  }),
  documented("threshold.oldest", {
    anchor,
    profiles: generational(ALL),
    text:
      "Generation 2 is examined only once generation 1 has been examined more than threshold2 times.",
  }, {
    "in-time": {
      thresholds: [100, 1, 3],
      script: [
        ...watchedCycle("a"),
        ["collect", null],
        ["del", "a"],
        ["cycles", 800],
        ...isAlive("a"),
        ["cycles", 20_000],
        ...isFreed("a"),
      ],
    },
  }),
  documented("threshold.plain-count", {
    anchor,
    profiles: ["2.2"],
    text: "threshold2 alone decides when generation 2 is examined.",
  }, {
    "large-old-generation": {
      thresholds: [100, 1, 1],
      script: [["cycles", 20_000], ...watchedCycle("a"), ["collect", null], ["del", "a"], [
        "cycles",
        1000,
      ], ...isFreed("a")],
    },
  }),
  cpython("threshold.quarter", {
    anchor,
    profiles: generational(since("2.7")),
    text: "An automatic full collection waits until the old objects have grown by a quarter.",
  }, {
    "large-old-generation": {
      thresholds: [100, 1, 1],
      match: "listed",
      script: [
        ["cycles", 40_000],
        ...watchedCycle("a"),
        ["collect", null],
        ["del", "a"],
        ["cycles", 9000],
        ...isAlive("a"),
        ["cycles", 4000],
        ...isFreed("a"),
      ],
    },
    // CPython 3.12.1 gives 63,422 and 3.13.0 gives 74,021, with their own objects frozen.
    "peak-of-300000": {
      profiles: ["3.12"],
      thresholds: [700, 10, 10],
      script: [["churn", 300_000, 5000], "churn 62000..65000"],
    },
    "peak-of-300000-at-2000": {
      profiles: ["3.13-generational"],
      thresholds: [2000, 10, 10],
      script: [["churn", 300_000, 5000], "churn 72000..76000"],
    },
  }),
  cpython("threshold.defaults", {
    anchor,
    profiles: since("2.7"),
    text: "The thresholds start at CPython's values.",
  }, {
    "700": {
      profiles: between("2.7", "3.12"),
      script: [["call", "get_threshold"], "get_threshold 700 10 10"],
    },
    "2000": {
      profiles: generational(since("3.13")),
      script: [["call", "get_threshold"], "get_threshold 2000 10 10"],
    },
    "incremental": {
      profiles: INCREMENTAL,
      script: [
        ["call", "get_threshold"],
        "get_threshold 2000 10 0",
        ["call", "set_threshold", 5, 6, 7],
        "set_threshold none",
        ["call", "get_threshold"],
        "get_threshold 5 6 0",
      ],
    },
  }),
  cpython("threshold.arguments", {
    anchor,
    profiles: since("2.7"),
    text: "set_threshold takes one to three integers, negative ones too, and keeps the rest.",
  }, {
    "kept": [
      ["call", "set_threshold", 5, 6],
      "set_threshold none",
      ["call", "set_threshold", -1],
      "set_threshold none",
      ["call", "get_threshold"],
      "get_threshold -1 6 *",
    ],
    "refused": [
      ["call", "set_threshold"],
      "set_threshold raises TypeError",
      ["call", "set_threshold", 1, 2, 3, 4],
      "set_threshold raises TypeError",
      ["call", "set_threshold", "1"],
      "set_threshold raises TypeError",
    ],
  }),
  cpython("threshold.timing", {
    anchor,
    profiles: generational(PYTHON_3),
    text:
      "The allocation that exceeds threshold0 collects: before the new object is tracked up to 3.11, and after from 3.12.",
  }, {
    "before": {
      profiles: between("3.8", "3.11"),
      thresholds: [20, 10, 10],
      script: [
        ...UP_TO_20,
        ["object", "c", null],
        "finalize a",
        ["get_objects", 0],
        "get_objects c",
      ],
    },
    "after": {
      profiles: generational(since("3.12")),
      thresholds: [20, 10, 10],
      script: [...UP_TO_20, ["object", "c", null], "finalize a", ["get_objects", 0], "get_objects"],
    },
  }),

  documented("generations.three", {
    anchor,
    profiles: generational(PYTHON_3),
    text:
      "A new object is in generation 0, moves up one for each collection that it survives, and stays in 2.",
  }, {
    "ageing": [
      ["list", "a"],
      ["get_objects", 0],
      "get_objects a",
      ["collect", 0],
      ["get_objects", 0],
      "get_objects",
      ["get_objects", 1],
      "get_objects a",
      ["collect", 1],
      ["get_objects", 1],
      "get_objects",
      ["get_objects", 2],
      "get_objects a",
      ["collect", 2],
      ["get_objects", 2],
      "get_objects a",
    ],
  }),
  documented("generations.two", {
    anchor,
    profiles: INCREMENTAL,
    text: "A new object is young, and is old once it has survived a collection.",
  }, {
    "ageing": [
      ["list", "a"],
      ["get_objects", 0],
      "get_objects a",
      ["collect", 0],
      ["get_objects", 0],
      "get_objects",
      ["get_objects", 2],
      "get_objects a",
    ],
  }),

  documented("increment.automatic", {
    anchor,
    profiles: INCREMENTAL,
    text: "Each automatic collection takes the young generation and part of the old.",
  }, {
    "old-garbage-goes": {
      thresholds: [100, 10, 1_000_000],
      script: [
        ...watchedCycle("a"),
        ["collect", 2],
        ["del", "a"],
        ["cycles", 100_000],
        ...isFreed("a"),
        ["get_stats"],
        "get_stats * * * * * * 1 * *",
      ],
    },
  }),
  documented("increment.share", {
    anchor,
    profiles: ["3.13"],
    text: "At a threshold1 of 10, a collection scans 1% of the old generation.",
  }, {
    "ten-increments": {
      contradiction: NO_WORK,
      script: [...OLD_GARBAGE, ["collect_times", 1, 10], "collect_times 1000..4000"],
    },
  }),
  documented("increment.inverse", {
    anchor,
    profiles: ["3.13"],
    text: "The share of the old generation is inversely proportional to threshold1.",
  }, {
    "smaller": {
      contradiction: NO_WORK,
      script: [
        ["call", "set_threshold", 2000, 50],
        ...OLD_GARBAGE,
        ["collect_times", 1, 10],
        "collect_times 200..800",
      ],
    },
    "larger": {
      contradiction: NO_WORK,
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
    profiles: INCREMENTAL,
    text: "threshold2 is ignored.",
  }, {
    "no-full-collection": {
      thresholds: [100, 1, 1],
      script: [["cycles", 5000], ["get_stats"], "get_stats * * * 1.. * * 0 * *"],
    },
  }),
  cpython("increment.reported", {
    anchor,
    profiles: INCREMENTAL,
    text: "Automatic collections report generation 1, and free garbage as it ages.",
  }, {
    "generation": {
      thresholds: [100, 10, 0],
      script: [["cycles", 20_000], ["get_stats"], "get_stats 0 0 0 1.. 0 0 0 0 0"],
    },
    "peak-of-300000": {
      thresholds: [2000, 10, 0],
      script: [["churn", 300_000, 5000], "churn 5000..250000"],
    },
  }),

  documented("get_count.counts", {
    anchor: "gc.get_count",
    profiles: since("2.7"),
    text: "get_count() returns the three counts that the thresholds are compared with.",
  }, {
    "allocations": [
      ["cycles", 500],
      ["call", "get_count"],
      "get_count 480..520 * *",
      ["collect", 2],
      ["call", "get_count"],
      "get_count ..20 0 0",
    ],
    "collections": {
      profiles: generational(since("2.7")),
      script: [
        ["collect", 1],
        ["collect", 0],
        ["collect", 0],
        ["call", "get_count"],
        "get_count * 2 1",
      ],
    },
  }),
];
