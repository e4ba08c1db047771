import {
  between,
  cpython,
  cycle,
  deadCycle,
  documented,
  type Entry,
  except314,
  generational,
  PYTHON_3,
} from "./define.ts";
import { deadCycles } from "./shared_scripts.ts";

const stats = { anchor: "gc.get_stats", profiles: PYTHON_3 };

/** `gc.get_stats`. */
export const MONITORING: readonly Entry[] = [
  documented("get_stats.shape", {
    ...stats,
    text: "get_stats() is a list of three dicts, one for each generation.",
  }, {
    "a-list-of-three": [
      ["call", "get_stats"],
      "get_stats ok",
      ["get_stats"],
      "get_stats * * * * * * * * *",
    ],
  }),
  documented("get_stats.since-start", {
    ...stats,
    text:
      "The figures of get_stats() run from the start of the interpreter, and nothing resets them.",
  }, {
    "read-twice": [
      ...deadCycles(100),
      ["collect", 2],
      ["get_stats"],
      ["get_stats"],
      "get_stats * * * * * * 1.. 100.. *",
    ],
    "after-freezing": [
      ...deadCycles(100),
      ["collect", 2],
      ["freeze"],
      ["unfreeze"],
      ["get_stats"],
      "get_stats * * * * * * 1.. 100.. *",
    ],
  }),
  documented("get_stats.collections", {
    ...stats,
    text: "get_stats() counts the collections of each of three generations.",
  }, {
    "young-and-full": [
      ["collect_times", 0, 20],
      ["collect_times", 2, 4],
      ["get_stats"],
      "get_stats 20..30 * * ..6 * * 4..7 * *",
    ],
    "middle": {
      ...except314(PYTHON_3),
      script: [
        ["collect_times", 1, 10],
        ["get_stats"],
        "get_stats * * * 10..15 * * ..3 * *",
      ],
    },
    "automatic": {
      thresholds: [100, 1000, 1000],
      profiles: generational(PYTHON_3),
      script: [
        ["cycles", 20_000],
        ["get_stats"],
        "get_stats 1.. * * * * * * * *",
      ],
    },
  }),
  documented("get_stats.collected", {
    ...stats,
    text: "get_stats() totals the objects collected in each generation.",
  }, {
    "totals": [
      ...deadCycles(100),
      ["collect", 0],
      ...deadCycles(100),
      ["collect", 0],
      ...deadCycles(400),
      ["collect", 2],
      ["get_stats"],
      "get_stats * 200..390 * * ..90 * * 400..590 *",
    ],
    "not-the-survivors": [
      ["cycles", 500],
      ["collect", 0],
      ["collect", 2],
      ["get_stats"],
      "get_stats * ..90 * * ..90 * * ..90 *",
    ],
  }),
  documented("get_stats.uncollectable", {
    ...stats,
    text: "get_stats() totals the uncollectable objects found in each generation.",
  }, {
    "totals": [
      ...deadCycle("a", "legacy"),
      ...deadCycles(100),
      ["collect", 0],
      ...deadCycle("b", "legacy"),
      ["collect", 0],
      ["get_stats"],
      "get_stats * * 2..20 * * 0 * * 0",
    ],
    "in-the-oldest": [
      ...deadCycle("a", "legacy"),
      ["collect", 2],
      ["get_stats"],
      "get_stats * * 0 * * 0 * * 1..20",
    ],
  }),
  cpython("get_stats.exact", {
    ...stats,
    text: "A collection counts for its oldest generation alone, and adds no objects of its own.",
  }, {
    "young-and-full": {
      match: "listed",
      script: [
        ["collect_times", 0, 3],
        ["collect_times", 2, 2],
        ["get_stats"],
        "get_stats 3 * * 0 * * 2 * *",
      ],
    },
    "middle": {
      match: "listed",
      ...except314(PYTHON_3),
      script: [
        ["collect", 1],
        ["get_stats"],
        "get_stats 0 * * 1 * * 0 * *",
      ],
    },
    "collected": {
      match: "listed",
      script: [
        ...deadCycle("a"),
        ["collect", 0],
        ...deadCycle("b"),
        ["collect", 0],
        ...deadCycle("c"),
        ["collect", 2],
        ["get_stats"],
        "get_stats * 2 0 * 0 0 * 1 0",
      ],
    },
    "uncollectable": {
      match: "listed",
      script: [
        ...deadCycle("a", "legacy"),
        ["collect", 0],
        ["get_stats"],
        "get_stats * 0 1 * 0 0 * 0 0",
      ],
    },
  }),
  cpython("get_stats.keys", {
    ...stats,
    text:
      "Each dict of get_stats() has three keys. From 3.15, it and the callbacks' info also have candidates and duration.",
  }, {
    "three": {
      profiles: between("3.8", "3.14-generational"),
      match: "listed",
      script: [
        ["stats_keys"],
        "stats_keys collected collections uncollectable",
        ["add_callback", "c", "keys"],
        ["collect", 2],
        "keys collected generation uncollectable",
        "keys collected generation uncollectable",
      ],
    },
    "five": {
      profiles: ["3.15"],
      match: "listed",
      script: [
        ["stats_keys"],
        "stats_keys candidates collected collections duration uncollectable",
        ["add_callback", "c", "keys"],
        ["collect", 2],
        "keys candidates collected duration generation uncollectable",
        "keys candidates collected duration generation uncollectable",
      ],
    },
  }),
  cpython("get_stats.reached", {
    ...stats,
    text: "What an uncollectable object reaches is counted with it, but is not put in garbage.",
  }, {
    "two-counted-one-listed": {
      contradiction:
        "The page says that the objects counted as uncollectable were moved to garbage.",
      script: [
        ...cycle("a", "legacy"),
        ["list", "l"],
        ["store", "a", 1, "l"],
        ["del", "l"],
        ["del", "a"],
        ["collect", 2],
        "collect 2",
        ["get_stats"],
        "get_stats 0 0 0 0 0 0 1 0 2",
        ["garbage"],
        "garbage a",
      ],
    },
  }),
];
