import {
  ALL,
  cpython,
  deadCycle,
  documented,
  type Entry,
  except314,
  generational,
  PYTHON_2,
  PYTHON_3,
  type Script,
  since,
} from "./define.ts";
import type { Finalizer } from "../scenario/scenario.ts";

const anchor = "gc.collect";

/** The lists form cycles of two, so that counting cycles instead of objects fails the case. */
function deadLists(count: number): Script {
  const pair: Script = [
    ["list", "a"],
    ["list", "b"],
    ["store", "a", 0, "b"],
    ["store", "b", 0, "a"],
    ["del", "a"],
    ["del", "b"],
  ];
  return Array.from({ length: count / 2 }, () => pair).flat();
}

function uncollectableCycles(count: number, finalizer: Finalizer): Script {
  return Array.from({ length: count }, (_, i) => deadCycle(`stuck${i}`, finalizer)).flat();
}

/** The first collection finds 100 dead lists among live objects, and the second finds none. */
function finds100Lists(generation: number | null): Script {
  return [
    ["cycles", 200],
    ...deadLists(100),
    ["collect", generation],
    "collect 100..150",
    ["collect", generation],
    "collect ..50",
  ];
}

/** What `collect` returns. */
export const COLLECT_RESULT: readonly Entry[] = [
  documented("collect.result", {
    anchor,
    profiles: ALL,
    text: "collect() returns the number of unreachable objects that it found.",
  }, {
    "two-lists": [
      ...deadLists(2),
      ["collect", null],
      "collect 2..50",
    ],
    "100-lists": finds100Lists(null),
    "generation-0": { profiles: since("2.7"), script: finds100Lists(0) },
    "generation-1": { ...except314(since("2.7")), script: finds100Lists(1) },
    "generation-2": { profiles: since("2.7"), script: finds100Lists(2) },
    "old-and-young": [
      ["cycles", 100],
      ["collect", null],
      ["collect", null],
      ["drop_cycles"],
      ...deadLists(100),
      ["collect", null],
      "collect 200..400",
    ],
    "with-uncollectable": {
      profiles: PYTHON_3,
      script: [
        ...deadLists(40),
        ...uncollectableCycles(20, "legacy"),
        ["collect", null],
        "collect 60..110",
      ],
    },
    "with-del": {
      profiles: PYTHON_2,
      script: [
        ...deadLists(40),
        ...uncollectableCycles(20, "log"),
        ["collect", null],
        "collect 60..110",
      ],
    },
  }),
  cpython("collect.figures", {
    anchor,
    profiles: since("2.7"),
    text: "collect() counts one for each list or slotted object, and no objects of its own.",
  }, {
    "two-lists": [
      ["list", "a"],
      ["list", "b"],
      ["store", "a", 0, "b"],
      ["store", "b", 0, "a"],
      ["collect", null],
      "collect 0",
      ["del", "a"],
      ["del", "b"],
      ["collect", null],
      "collect 2",
      ["collect", null],
      "collect 0",
    ],
    "with-uncollectable": {
      profiles: PYTHON_3,
      match: "listed",
      script: [
        ...deadCycle("a"),
        ...deadCycle("b", "legacy"),
        ["collect", null],
        "collect 2",
      ],
    },
    "with-del": {
      profiles: ["2.7"],
      script: [
        ...deadCycle("a"),
        ...deadCycle("b", "log"),
        ["collect", null],
        "collect 2",
      ],
    },
    "5000-survivors": {
      profiles: generational(since("2.7")),
      script: [
        ["cycles", 5000],
        ["collect", 0],
        "collect 0",
        ["drop_cycles"],
        ["collect", 1],
        "collect 5000",
        ["collect", null],
        "collect 0",
      ],
    },
  }),
  cpython("collect.attribute-dict", {
    anchor,
    profiles: since("2.7"),
    text: "Up to 3.10, an instance's attributes are in a dict that counts as another object.",
  }, {
    "separate": {
      profiles: ["2.7", "3.8", "3.9", "3.10"],
      script: [
        ["instance", "a", null],
        ["store", "a", 0, "a"],
        ["del", "a"],
        ["collect", 2],
        "collect 2",
      ],
    },
    "inline": {
      profiles: since("3.11"),
      script: [
        ["instance", "a", null],
        ["store", "a", 0, "a"],
        ["del", "a"],
        ["collect", 2],
        "collect 1",
      ],
    },
  }),
];
