import { cpython, deadCycle, documented, type Entry, PYTHON_3 } from "./define.ts";
import { COLLECT_THREE_TIMES, deadCycles } from "./shared_scripts.ts";

const callbacks = { anchor: "gc.callbacks", profiles: PYTHON_3 };

/** `gc.callbacks`. */
export const CALLBACKS: readonly Entry[] = [
  documented("callbacks.phases", {
    ...callbacks,
    text: 'Each callback is called with "start" before a collection and "stop" after it.',
  }, {
    "around-the-work": [
      ...deadCycle("a"),
      ["add_callback", "c", "log"],
      ["collect", null],
      "gc_callback c start * * *",
      "gc_callback c stop * * *",
    ],
    "automatic": {
      assumesPromptCollection: true,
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
    "removed-after-a-collection": [
      ["add_callback", "c", "log"],
      ["add_callback", "d", "log"],
      ["collect", null],
      ["remove_callback"],
      ["collect", null],
      "gc_callback c start * * *",
      "gc_callback c stop * * *",
    ],
    "several": [
      ["add_callback", "c", "log"],
      ["add_callback", "d", "log"],
      ["collect", null],
      "gc_callback * start * * *",
      "gc_callback * start * * *",
      "gc_callback * stop * * *",
      "gc_callback * stop * * *",
    ],
    "every-time": [
      ["add_callback", "c", "log"],
      ["collect", 0],
      "gc_callback c start * * *",
      "gc_callback c stop * * *",
      ["collect", 0],
      "gc_callback c start * * *",
      "gc_callback c stop * * *",
    ],
  }),
  documented("callbacks.generation", {
    ...callbacks,
    text: "A callback's info gives the oldest generation being collected.",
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
    text: 'At "stop", the info of a callback gives the numbers collected and uncollectable.',
  }, {
    "collected": [
      ["add_callback", "c", "log"],
      ...deadCycles(400),
      ["collect", null],
      "gc_callback c start * * *",
      "gc_callback c stop * 400..790 0",
      ...deadCycles(100),
      ["collect", null],
      "gc_callback c start * * *",
      "gc_callback c stop * 100..190 0",
    ],
    "uncollectable": [
      ...deadCycle("a", "legacy"),
      ...deadCycle("b", "legacy"),
      ...deadCycles(100),
      ["add_callback", "c", "log"],
      ["collect", null],
      "gc_callback c start * * *",
      "gc_callback c stop * * 2..20",
    ],
  }),
  documented("callbacks.rescue", {
    ...callbacks,
    text: "A callback can find uncollectable objects in garbage and break their cycles.",
  }, {
    "at-stop": [
      ...deadCycle("a", "legacy"),
      ["add_callback", "c", "rescue"],
      ...COLLECT_THREE_TIMES,
      ["finalized"],
      "finalized a",
      ["garbage"],
      "garbage",
    ],
  }),
  cpython("callbacks.exact", {
    ...callbacks,
    text:
      'Finalizers run between "start" and "stop", and the figures count only the program\'s objects.',
  }, {
    "finalizers": {
      match: "listed",
      script: [
        ...deadCycle("a", "log"),
        ["add_callback", "c", "log"],
        ["collect", null],
        "gc_callback c start * * *",
        "finalize a",
        "gc_callback c stop * * *",
      ],
    },
    "collected": {
      match: "listed",
      script: [
        ...deadCycle("a"),
        ...deadCycle("b"),
        ["add_callback", "c", "log"],
        ["collect", null],
        "gc_callback c start * * *",
        "gc_callback c stop * 2 0",
      ],
    },
    "uncollectable": {
      match: "listed",
      script: [
        ...deadCycle("a", "legacy"),
        ["add_callback", "c", "log"],
        ["collect", null],
        "gc_callback c start * * *",
        "gc_callback c stop * 0 1",
      ],
    },
  }),
  cpython("callbacks.errors", {
    ...callbacks,
    text: "Callbacks run in order, and an error in one is reported and stops nothing.",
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
];
