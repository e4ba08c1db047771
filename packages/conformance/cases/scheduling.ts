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
  isAlive,
  isFreed,
  PYTHON_3,
  type Script,
  since,
} from "./define.ts";
import { GENERATIONS } from "./generations.ts";
import { INCREMENTS } from "./increments.ts";
import { SHORT_LIVED_OBJECTS } from "./shared_scripts.ts";
import { THRESHOLD_VALUES } from "./threshold_values.ts";

const anchor = "gc.set_threshold";

/** A dead cycle and 19 other objects. */
const TWENTY_OBJECTS: Script = [
  ...deadCycle("a", "log"),
  ...Array.from({ length: 19 }, (_, i) => ["object", `b${i}`, null] as const),
];

/** Generations, thresholds, and when collections happen. */
export const SCHEDULING: readonly Entry[] = [
  ...THRESHOLD_VALUES,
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
        ["cycles", 20_000],
        ...isFreed("a"),
      ],
    },
    "alone": {
      thresholds: [100, 10, 10],
      script: [
        ["call", "set_threshold", 0],
        ...deadWatchedCycle("a"),
        ["cycles", 10_000],
        ...isAlive("a"),
      ],
    },
    "after-enable-and-collect": {
      thresholds: [100, 10, 10],
      script: [
        ["call", "set_threshold", 0, 1, 1],
        ["call", "disable"],
        ["call", "enable"],
        ["collect", null],
        ...deadWatchedCycle("a"),
        ["cycles", 10_000],
        ...isAlive("a"),
      ],
    },
  }),
  documented("threshold.trigger", {
    anchor,
    about: [],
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
      assumesPromptCollection: true,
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
      assumesRefcounting: true,
      thresholds: [30, 10, 10],
      script: [
        ...deadWatchedCycle("a"),
        ...SHORT_LIVED_OBJECTS,
        ...isAlive("a"),
        ["cycles", 20_000],
        ...isFreed("a"),
      ],
    },
    "no-collection-while-deaths-keep-up": {
      profiles: PYTHON_3,
      assumesRefcounting: true,
      thresholds: [30, 10, 10],
      script: [
        ...SHORT_LIVED_OBJECTS,
        ["get_stats"],
        "get_stats 0 * * 0 * * 0 * *",
      ],
    },
    "within-2-percent": {
      assumesPromptCollection: true,
      ...except314(ALL),
      thresholds: [5000, 10, 10],
      script: [
        ...deadWatchedCycle("a"),
        ["cycles", 4900],
        ...isAlive("a"),
        ["cycles", 200],
        ...isFreed("a"),
      ],
    },
    "since-the-last-collection": {
      assumesPromptCollection: true,
      ...except314(ALL),
      thresholds: [1000, 10, 10],
      script: [
        ["cycles", 700],
        ["collect", null],
        ...deadWatchedCycle("a"),
        ["cycles", 700],
        ...isAlive("a"),
        ["cycles", 600],
        ...isFreed("a"),
      ],
    },
    "changed-on-the-way": {
      assumesPromptCollection: true,
      ...except314(ALL),
      thresholds: [5000, 10, 10],
      script: [
        ...deadWatchedCycle("a"),
        ["cycles", 700],
        ["call", "set_threshold", 1000],
        ["call", "enable"],
        ...isAlive("a"),
        ["cycles", 600],
        ...isFreed("a"),
      ],
    },
  }),
  cpython("threshold.timing", {
    anchor,
    about: [],
    profiles: generational(PYTHON_3),
    text:
      "The allocation that exceeds threshold0 starts a collection: before the new object is tracked up to 3.11, and after from 3.12.",
  }, {
    "before": {
      assumesPromptCollection: true,
      profiles: between("3.8", "3.11"),
      thresholds: [20, 10, 10],
      script: [
        ...TWENTY_OBJECTS,
        ["object", "c", null],
        "finalize a",
        ["get_objects", 0],
        "get_objects c",
      ],
    },
    "newcomer-stays-young": {
      assumesPromptCollection: true,
      profiles: between("3.8", "3.11"),
      thresholds: [2, 10, 10],
      script: [
        ["object", "a", null],
        ["object", "b", null],
        ...deadCycle("c"),
        ["collect", 0],
        "collect 1",
      ],
    },
    "after": {
      assumesPromptCollection: true,
      profiles: generational(since("3.12")),
      thresholds: [20, 10, 10],
      script: [
        ...TWENTY_OBJECTS,
        ["object", "c", null],
        "finalize a",
        ["get_objects", 0],
        "get_objects",
      ],
    },
  }),
  ...GENERATIONS,
  ...INCREMENTS,
];
