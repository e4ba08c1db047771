import {
  ALL,
  cpython,
  cycle,
  deadWatchedCycle,
  documented,
  type Entry,
  generational,
  INCREMENTAL,
  isAlive,
  isFreed,
  PYTHON_3,
  since,
  watchedCycle,
} from "./define.ts";
import { largeOldRingsAreFreed } from "./shared_scripts.ts";

const anchor = "gc.set_threshold";

/** How objects age, and when the older generations are examined. */
export const GENERATIONS: readonly Entry[] = [
  documented("generations.three", {
    anchor,
    about: [],
    profiles: generational(since("2.7")),
    text:
      "A new object is in generation 0, moves up one for each collection that it survives, and stays in 2.",
  }, {
    "ageing": [
      ...watchedCycle("twice"),
      ["collect", 0],
      ["collect", 1],
      ...watchedCycle("once"),
      ["collect", 0],
      ["del", "twice"],
      ["del", "once"],
      ["collect", 0],
      ...isAlive("once"),
      ["collect", 1],
      ...isFreed("once"),
      ...isAlive("twice"),
      ["collect", 2],
      ...isFreed("twice"),
    ],
    "stays-in-the-oldest": [
      ...watchedCycle("a"),
      ["collect_times", 2, 5],
      ["del", "a"],
      ["collect", 1],
      ...isAlive("a"),
      ["collect", 2],
      ...isFreed("a"),
    ],
    "in-automatic-collections": {
      thresholds: [100, 1000, 1000],
      script: [
        ...watchedCycle("a"),
        ["cycles", 350],
        ["del", "a"],
        ["cycles", 350],
        ...isAlive("a"),
        ["collect", 1],
        ...isFreed("a"),
      ],
    },
  }),
  documented("generations.two", {
    anchor,
    about: [],
    profiles: INCREMENTAL,
    text: "A new object is young, and is old once it has survived a collection.",
  }, {
    "ageing": [
      ...cycle("old"),
      ["collect", 0],
      ["get_objects", 2],
      "get_objects old",
      ["weakref", "old_ref", "old", false],
      ["del", "old"],
      ...deadWatchedCycle("young"),
      ["collect", 0],
      ...isFreed("young"),
      ...isAlive("old"),
      ["collect", 2],
      ...isFreed("old"),
    ],
  }),
  cpython("generations.listed", {
    anchor,
    about: [],
    profiles: PYTHON_3,
    text: "get_objects() shows a survivor move from one generation to the next.",
  }, {
    "three": {
      profiles: generational(PYTHON_3),
      match: "listed",
      script: [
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
    },
    "two": {
      profiles: INCREMENTAL,
      match: "listed",
      script: [
        ["list", "a"],
        ["get_objects", 0],
        "get_objects a",
        ["collect", 0],
        ["get_objects", 0],
        "get_objects",
        ["get_objects", 2],
        "get_objects a",
      ],
    },
  }),
  documented("threshold.middle", {
    anchor,
    about: [],
    profiles: generational(ALL),
    text:
      "Generation 1 is examined only once generation 0 has been examined more than threshold1 times.",
  }, {
    "third-time": {
      assumesPromptCollection: true,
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
    "neither-sooner-nor-later": {
      assumesPromptCollection: true,
      thresholds: [1000, 1, 10],
      script: [
        ...watchedCycle("a"),
        ["cycles", 1400],
        ["del", "a"],
        ["cycles", 1000],
        ...isAlive("a"),
        ["cycles", 1100],
        ...isFreed("a"),
      ],
    },
    "explicit-collections-count": {
      assumesPromptCollection: true,
      profiles: generational(since("2.7")),
      thresholds: [1000, 5, 10],
      script: [
        ...watchedCycle("a"),
        ["collect_times", 0, 5],
        ["del", "a"],
        ["cycles", 1400],
        ...isAlive("a"),
        ["cycles", 1100],
        ...isFreed("a"),
      ],
    },
  }),
  documented("threshold.oldest", {
    anchor,
    release: "3.8.0",
    about: [],
    profiles: generational(ALL),
    text:
      "Generation 2 is examined only once generation 1 has been examined more than threshold2 times.",
  }, {
    "in-time": {
      assumesPromptCollection: true,
      assumesEmptyHeap: true,
      thresholds: [100, 1, 3],
      script: [
        ...watchedCycle("a"),
        ["collect", null],
        ["collect", null],
        ["del", "a"],
        ["cycles", 800],
        ...isAlive("a"),
        ["cycles", 20_000],
        ...isFreed("a"),
      ],
    },
    "large-rings-again-and-again": {
      thresholds: [100, 2, 2],
      script: largeOldRingsAreFreed(),
    },
    "neither-sooner-nor-later": {
      assumesPromptCollection: true,
      // 2.7 delays a full collection until the old generation has grown by a quarter, and has no
      // freeze() to keep the interpreter's own objects out of that figure.
      profiles: generational(PYTHON_3),
      assumesEmptyHeap: true,
      thresholds: [1000, 10, 3],
      script: [
        ...watchedCycle("a"),
        ["collect", null],
        ["collect", null],
        ["del", "a"],
        ["cycles", 500],
        ["collect_times", 1, 3],
        ["cycles", 1400],
        ...isAlive("a"),
        ["collect", 1],
        ["cycles", 1400],
        ...isFreed("a"),
      ],
    },
  }),
  documented("threshold.plain-count", {
    anchor,
    about: [],
    profiles: ["2.2"],
    text: "threshold2 alone decides when generation 2 is examined.",
  }, {
    "large-old-generation": {
      thresholds: [100, 1, 1],
      script: [
        ["cycles", 20_000],
        ...watchedCycle("a"),
        ["collect", null],
        ["collect", null],
        ["del", "a"],
        ["cycles", 1000],
        ...isFreed("a"),
      ],
    },
  }),
  cpython("threshold.quarter", {
    anchor,
    about: [],
    profiles: generational(since("2.7")),
    text: "An automatic full collection waits until the old objects have grown by a quarter.",
  }, {
    "large-old-generation": {
      assumesPromptCollection: true,
      assumesEmptyHeap: true,
      thresholds: [100, 1, 1],
      match: "listed",
      script: [
        ["cycles", 40_000],
        ...watchedCycle("a"),
        ["collect", null],
        ["del", "a"],
        ["cycles", 9000],
        ...isAlive("a"),
        // Python 2.7 cannot freeze its own objects, which add to the quarter.
        ["cycles", 7000],
        ...isFreed("a"),
      ],
    },
    // With the interpreter's own objects frozen, the peak is 63,422 objects on CPython 3.12.1 and
    // 74,021 on 3.13.0.
    "peak-of-300000": {
      assumesPromptCollection: true,
      assumesEmptyHeap: true,
      profiles: ["3.12"],
      thresholds: [700, 10, 10],
      script: [
        ["churn", 300_000, 5000],
        "churn 62000..65000",
      ],
    },
    "peak-of-300000-at-2000": {
      assumesPromptCollection: true,
      assumesEmptyHeap: true,
      profiles: ["3.13-generational"],
      thresholds: [2000, 10, 10],
      script: [
        ["churn", 300_000, 5000],
        "churn 72000..76000",
      ],
    },
  }),
];
