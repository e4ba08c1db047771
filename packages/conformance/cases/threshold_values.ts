import {
  ALL,
  between,
  cpython,
  documented,
  type Entry,
  generational,
  INCREMENTAL,
  since,
} from "./define.ts";
import { SHORT_LIVED_OBJECTS } from "./shared_scripts.ts";

const anchor = "gc.set_threshold";

/** Setting and reading the thresholds, and the counts that they are compared with. */
export const THRESHOLD_VALUES: readonly Entry[] = [
  documented("threshold.get", {
    anchor: "gc.get_threshold",
    about: ["get_threshold", "set_threshold"],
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
    "zero-and-large": [
      ["call", "set_threshold", 0, 0],
      ["call", "get_threshold"],
      "get_threshold 0 0 *",
      ["call", "set_threshold", 1_000_000, 70_000],
      ["call", "get_threshold"],
      "get_threshold 1000000 70000 *",
    ],
  }),
  cpython("threshold.defaults", {
    anchor: "gc.get_threshold",
    profiles: since("2.7"),
    text: "The thresholds start at CPython's values.",
  }, {
    "700": {
      profiles: between("2.7", "3.12"),
      script: [
        ["call", "get_threshold"],
        "get_threshold 700 10 10",
      ],
    },
    "2000": {
      profiles: generational(since("3.13")),
      script: [
        ["call", "get_threshold"],
        "get_threshold 2000 10 10",
      ],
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
    text:
      "set_threshold takes one to three integers, negative ones too, and keeps the thresholds that are left out.",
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
    "third-kept": {
      profiles: generational(since("2.7")),
      script: [
        ["call", "set_threshold", 5, 6, 7],
        "set_threshold none",
        ["call", "set_threshold", 8, 9],
        "set_threshold none",
        ["call", "get_threshold"],
        "get_threshold 8 9 7",
      ],
    },
  }),
  documented("get_count.counts", {
    anchor: "gc.get_count",
    profiles: since("2.7"),
    text: "get_count() returns the current counts, as a tuple of three integers.",
  }, {
    "allocations": [
      ["cycles", 5000],
      ["call", "get_count"],
      "get_count 2500.. * *",
      ["collect", 2],
      ["call", "get_count"],
      "get_count ..1000 * *",
    ],
    "collections": {
      profiles: generational(since("2.7")),
      script: [
        ["collect_times", 0, 6],
        ["call", "get_count"],
        "get_count * 3.. ..2",
        ["collect_times", 1, 6],
        ["call", "get_count"],
        "get_count * ..2 3..",
      ],
    },
  }),
  cpython("get_count.figures", {
    anchor: "gc.get_count",
    profiles: since("2.7"),
    text:
      "get_count() counts new objects, collections of generation 0, and collections of generation 1.",
  }, {
    "allocations": {
      match: "listed",
      script: [
        ["cycles", 500],
        ["call", "get_count"],
        "get_count 480..520 * *",
        ["collect", 2],
        ["call", "get_count"],
        "get_count ..20 0 0",
      ],
    },
    "deallocations": {
      assumesRefcounting: true,
      script: [
        ["cycles", 500],
        ...SHORT_LIVED_OBJECTS,
        ["call", "get_count"],
        "get_count 480..520 * *",
      ],
    },
    "collections": {
      profiles: generational(since("2.7")),
      match: "listed",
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
