import {
  between,
  cpython,
  cycle,
  deadCycle,
  deadWatchedCycle,
  documented,
  type Entry,
  except314,
  isAlive,
  isFreed,
  PYTHON_3,
  watchedCycle,
} from "./define.ts";

const stats = { anchor: "gc.get_stats", profiles: PYTHON_3 };
const callbacks = { anchor: "gc.callbacks", profiles: PYTHON_3 };
const freeze = { anchor: "gc.freeze", profiles: PYTHON_3 };

/** Statistics, callbacks and freezing. */
export const MONITORING: readonly Entry[] = [
  documented("get_stats.collections", {
    ...stats,
    text: "get_stats() counts the collections of each of three generations.",
  }, {
    "young-and-full": [
      ["collect_times", 0, 3],
      ["collect_times", 2, 2],
      ["get_stats"],
      "get_stats 3 * * 0 * * 2 * *",
    ],
    "middle": {
      ...except314(PYTHON_3),
      script: [["collect", 1], ["get_stats"], "get_stats 0 * * 1 * * 0 * *"],
    },
  }),
  documented("get_stats.collected", {
    ...stats,
    text: "It totals the objects collected in each generation.",
  }, {
    "totals": [
      ...deadCycle("a"),
      ["collect", 0],
      ...deadCycle("b"),
      ["collect", 0],
      ...deadCycle("c"),
      ["collect", 2],
      ["get_stats"],
      "get_stats * 2 0 * 0 0 * 1 0",
    ],
  }),
  documented("get_stats.uncollectable", {
    ...stats,
    text: "It totals the uncollectable objects found in each generation.",
  }, {
    "totals": [
      ...deadCycle("a", "legacy"),
      ["collect", 0],
      ["get_stats"],
      "get_stats * 0 1 * 0 0 * 0 0",
    ],
  }),
  cpython("get_stats.keys", {
    ...stats,
    text: "It has three keys; from 3.15, candidates and duration too, as the callbacks' info does.",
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

  documented("callbacks.phases", {
    ...callbacks,
    text: 'Each callback is called with "start" before a collection and "stop" after it.',
  }, {
    "around-the-work": [
      ...deadCycle("a", "log"),
      ["add_callback", "c", "log"],
      ["collect", null],
      "gc_callback c start * * *",
      "finalize a",
      "gc_callback c stop * * *",
    ],
    "automatic": {
      thresholds: [200, 10, 10],
      script: [
        ["add_callback", "c", "log"],
        ["cycles", 250],
        "gc_callback c start * * *",
        "gc_callback c stop * * *",
      ],
    },
    "until-removed": [
      ["add_callback", "c", "log"],
      ["add_callback", "d", "log"],
      ["remove_callback"],
      ["collect", null],
      "gc_callback c start * * *",
      "gc_callback c stop * * *",
    ],
  }),
  documented("callbacks.generation", {
    ...callbacks,
    text: "Its info gives the oldest generation being collected.",
  }, {
    "each": [
      ["add_callback", "c", "log"],
      ["collect", 0],
      "gc_callback c start 0 * *",
      "gc_callback c stop 0 * *",
      ["collect", 1],
      "gc_callback c start 1 * *",
      "gc_callback c stop 1 * *",
      ["collect", null],
      "gc_callback c start 2 * *",
      "gc_callback c stop 2 * *",
    ],
  }),
  documented("callbacks.figures", {
    ...callbacks,
    text: 'At "stop", its info gives the numbers collected and uncollectable.',
  }, {
    "collected": [
      ...deadCycle("a"),
      ...deadCycle("b"),
      ["add_callback", "c", "log"],
      ["collect", null],
      "gc_callback c start * * *",
      "gc_callback c stop * 2 0",
    ],
    "uncollectable": [
      ...deadCycle("a", "legacy"),
      ["add_callback", "c", "log"],
      ["collect", null],
      "gc_callback c start * * *",
      "gc_callback c stop * 0 1",
    ],
  }),
  documented("callbacks.rescue", {
    ...callbacks,
    text: "A callback can find uncollectable objects in garbage and break their cycles.",
  }, {
    "at-stop": [
      ...deadCycle("a", "legacy"),
      ["add_callback", "c", "rescue"],
      ["collect", null],
      ["finalized"],
      "finalized a",
      ["garbage"],
      "garbage",
    ],
  }),
  cpython("callbacks.errors", {
    ...callbacks,
    text: "Callbacks run in order, and an error in one is reported without stopping anything.",
  }, {
    "first-throws": [
      ...deadCycle("a"),
      ["add_callback", "c", "throw"],
      ["add_callback", "d", "log"],
      ["collect", 2],
      "gc_callback c start 2 0 0",
      "unraisable",
      "gc_callback d start 2 0 0",
      "gc_callback c stop 2 1 0",
      "unraisable",
      "gc_callback d stop 2 1 0",
      "collect 1",
    ],
  }),

  documented("freeze.ignored", {
    ...freeze,
    text: "freeze() puts every tracked object where no collection looks.",
  }, {
    "of-every-age": [
      ...watchedCycle("a"),
      ["collect", 2],
      ["del", "a"],
      ...deadWatchedCycle("b"),
      ["freeze"],
      ...deadWatchedCycle("c"),
      ["collect", null],
      ...isAlive("a"),
      ...isAlive("b"),
      ...isFreed("c"),
    ],
  }),
  documented("freeze.count", {
    ...freeze,
    anchor: "gc.get_freeze_count",
    text: "get_freeze_count() is the number of frozen objects.",
  }, {
    "rises-and-falls": [
      ["cycles", 500],
      ["freeze"],
      ["get_freeze_count"],
      "get_freeze_count 500..520",
      ["unfreeze"],
      ["get_freeze_count"],
      "get_freeze_count 0",
    ],
  }),
  documented("freeze.unfreeze", {
    ...freeze,
    anchor: "gc.unfreeze",
    text: "unfreeze() puts the frozen objects in the oldest generation.",
  }, {
    "listed-there": [["list", "a"], ["freeze"], ["unfreeze"], ["get_objects", 0], "get_objects", [
      "get_objects",
      2,
    ], "get_objects a"],
    "collected-again": [
      ...deadWatchedCycle("a"),
      ["freeze"],
      ["unfreeze"],
      ["collect", 0],
      ...isAlive("a"),
      ["collect", null],
      ...isFreed("a"),
    ],
  }),
  cpython("freeze.effects", {
    ...freeze,
    text:
      "Frozen objects are in no listing, still die by count, and keep what they hold; freezing zeroes the counts.",
  }, {
    "unlisted": [
      ["list", "x"],
      ["list", "l"],
      ["store", "l", 0, "x"],
      ["freeze"],
      ["get_objects", null],
      "get_objects",
      ["get_referrers", "x"],
      "get_referrers",
      ["is_tracked", "l"],
      "is_tracked true",
    ],
    "dies-by-count": [["object", "a", "log"], ["freeze"], ["del", "a"], "finalize a"],
    "young-points-at-frozen": [
      ...cycle("old"),
      ["freeze"],
      ...cycle("new"),
      ["store", "new", 1, "old"],
      ["del", "old"],
      ["del", "new"],
      ["collect", null],
      "collect 1",
      ["unfreeze"],
      ["collect", null],
      "collect 1",
    ],
    "counts": [
      ["collect", 0],
      "collect 0",
      ["cycles", 100],
      ["freeze"],
      ["call", "get_count"],
      "get_count ..5 0 0",
    ],
  }),
];
