import {
  cpython,
  cycle,
  deadWatchedCycle,
  documented,
  type Entry,
  generational,
  isAlive,
  isFreed,
  PYTHON_3,
  watchedCycle,
} from "./define.ts";
import { SETTLE } from "./shared_scripts.ts";

const freeze = { anchor: "gc.freeze", profiles: PYTHON_3 };

/** The permanent generation. */
export const FREEZING: readonly Entry[] = [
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
    "by-every-collection": [
      ...deadWatchedCycle("a"),
      ["freeze"],
      ["collect", 0],
      ["collect", 1],
      ...SETTLE,
      ...isAlive("a"),
    ],
    "frozen-twice": [
      ...deadWatchedCycle("a"),
      ["freeze"],
      ...deadWatchedCycle("b"),
      ["freeze"],
      ["collect", null],
      ...isAlive("a"),
      ...isAlive("b"),
    ],
  }),
  documented("freeze.count", {
    ...freeze,
    anchor: "gc.get_freeze_count",
    text: "get_freeze_count() is the number of frozen objects.",
  }, {
    "rises-and-falls": {
      assumesEmptyHeap: true,
      script: [
        ["cycles", 500],
        ["freeze"],
        ["get_freeze_count"],
        "get_freeze_count 500..990",
        ["cycles", 1000],
        ["get_freeze_count"],
        "get_freeze_count 500..990",
        ["freeze"],
        ["get_freeze_count"],
        "get_freeze_count 1500..1990",
        ["unfreeze"],
        ["get_freeze_count"],
        "get_freeze_count 0",
      ],
    },
  }),
  documented("freeze.unfreeze", {
    ...freeze,
    anchor: "gc.unfreeze",
    text: "unfreeze() puts the frozen objects in the oldest generation.",
  }, {
    "listed-there": [
      ["list", "a"],
      ["freeze"],
      ["unfreeze"],
      ["get_objects", 0],
      "get_objects",
      [
        "get_objects",
        2,
      ],
      "get_objects a",
    ],
    "collected-again": [
      ...deadWatchedCycle("a"),
      ["freeze"],
      ["unfreeze"],
      ["collect", 0],
      ...isAlive("a"),
      ["collect", null],
      ...isFreed("a"),
    ],
    "not-the-middle": {
      profiles: generational(PYTHON_3),
      script: [
        ...deadWatchedCycle("a"),
        ["freeze"],
        ["unfreeze"],
        ["collect", 1],
        ...isAlive("a"),
      ],
    },
    "all-at-once": [
      ...deadWatchedCycle("a"),
      ["freeze"],
      ...deadWatchedCycle("b"),
      ["freeze"],
      ["unfreeze"],
      ["collect", null],
      ...isFreed("a"),
      ...isFreed("b"),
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
    "dies-by-count": {
      assumesRefcounting: true,
      script: [
        ["object", "a", "log"],
        ["freeze"],
        ["del", "a"],
        "finalize a",
      ],
    },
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
    "nothing-else-is-counted": {
      assumesEmptyHeap: true,
      script: [
        ["cycles", 500],
        ["freeze"],
        ["get_freeze_count"],
        "get_freeze_count 500..520",
        ["unfreeze"],
        ["get_freeze_count"],
        "get_freeze_count 0",
      ],
    },
  }),
];
