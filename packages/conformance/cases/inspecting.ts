import {
  cpython,
  deadCycle,
  documented,
  type Entry,
  generational,
  INCREMENTAL,
  PYTHON_3,
  since,
} from "./define.ts";
import { HOLDERS, SET_HOLDER } from "./shared_scripts.ts";

const INSPECTABLE = since("2.7");

/** `gc.get_objects`, and the audit events of the functions that list objects. */
export const INSPECTING: readonly Entry[] = [
  documented("get_objects.all", {
    anchor: "gc.get_objects",
    profiles: INSPECTABLE,
    text: "get_objects() lists every tracked object.",
  }, {
    "of-every-age": [
      ["list", "a"],
      ["collect", 2],
      ["object", "b", null],
      ["collect", 0],
      ["list", "c"],
      ["get_objects", null],
      "get_objects a b c",
    ],
    "not-the-freed": [
      ["list", "a"],
      ...deadCycle("b"),
      ["collect", 2],
      ["get_objects", null],
      "get_objects a",
    ],
    "not-its-result": [
      ["list", "a"],
      ["get_objects", null],
      "get_objects a",
      ["lists_itself"],
      "lists_itself false",
    ],
    "each-kind": [
      ...HOLDERS,
      ["get_objects", null],
      "get_objects d l o outer t x",
    ],
    "a-set": [
      ...SET_HOLDER,
      ["get_objects", null],
      "get_objects s x",
    ],
    "an-instance": [
      ["instance", "i", null],
      ["get_objects", null],
      "get_objects i",
    ],
  }),
  documented("get_objects.generation", {
    anchor: "gc.get_objects",
    profiles: generational(PYTHON_3),
    text: "get_objects(generation) lists only that generation.",
  }, {
    "each": [
      ["list", "a"],
      ["collect", 1],
      ["list", "b"],
      ["collect", 0],
      ["list", "c"],
      ["get_objects", 0],
      "get_objects c",
      ["get_objects", 1],
      "get_objects b",
      ["get_objects", 2],
      "get_objects a",
    ],
    "none-means-all": [
      ["call", "get_objects", null],
      "get_objects ok",
    ],
    "none-means-every-age": [
      ["list", "a"],
      ["collect", 1],
      ["list", "b"],
      ["collect", 0],
      ["list", "c"],
      ["get_objects", null],
      "get_objects a b c",
    ],
    "each-kind": [
      ...HOLDERS,
      ["get_objects", 0],
      "get_objects d l o outer t x",
      ["get_objects", 2],
      "get_objects",
    ],
  }),
  documented("get_objects.young-and-old", {
    anchor: "gc.get_objects",
    profiles: INCREMENTAL,
    text: "For get_objects(), generation 0 is the young, 2 is the old, and 1 is empty.",
  }, {
    "each": [
      ["list", "a"],
      ["collect", 2],
      ["list", "b"],
      ["collect", 0],
      ["list", "c"],
      ["get_objects", 0],
      "get_objects c",
      ["get_objects", 1],
      "get_objects",
      ["get_objects", 2],
      "get_objects a b",
    ],
  }),
  cpython("get_objects.arguments", {
    anchor: "gc.get_objects",
    profiles: INSPECTABLE,
    text: "get_objects() takes a generation from 0 to 2, or -1 for all; in 2.7, no argument.",
  }, {
    "range": {
      profiles: PYTHON_3,
      script: [
        ["call", "get_objects", -1],
        "get_objects ok",
        ["call", "get_objects", 3],
        "get_objects raises ValueError",
        ["call", "get_objects", -2],
        "get_objects raises ValueError",
        ["call", "get_objects", "0"],
        "get_objects raises TypeError",
      ],
    },
    "none": {
      profiles: ["2.7"],
      script: [
        ["call", "get_objects", 0],
        "get_objects raises TypeError",
      ],
    },
  }),

  documented("audit.events", {
    anchor: "gc.get_objects",
    profiles: since("3.9"),
    about: ["get_objects", "get_referrers", "get_referents"],
    text: "get_objects, get_referrers and get_referents raise audit events with their arguments.",
  }, {
    "get-objects": [
      ["audit", "log"],
      ["get_objects", 2],
      "audit gc.get_objects 2",
      ["get_objects", 0],
      "audit gc.get_objects 0",
    ],
    "get-referrers": [
      ["list", "a"],
      ["list", "b"],
      ["audit", "log"],
      ["get_referrers", "a", "b"],
      "audit gc.get_referrers a b",
    ],
    "get-referents": [
      ["list", "b"],
      ["list", "c"],
      ["audit", "log"],
      ["get_referents", "b", "c"],
      "audit gc.get_referents b c",
    ],
    "veto": [
      ["audit", "veto"],
      ["call", "get_objects"],
      "get_objects raises RuntimeError",
      ["call", "get_referrers", 0],
      "get_referrers raises RuntimeError",
      ["call", "get_referents", 0],
      "get_referents raises RuntimeError",
    ],
  }),
  cpython("audit.no-generation", {
    anchor: "gc.get_objects",
    profiles: PYTHON_3,
    text: "With no generation, the audit event carries -1.",
  }, {
    "minus-one": {
      contradiction:
        "The page gives the argument as the generation, whose default is None. The 3.8 page lists no events.",
      script: [
        ["audit", "log"],
        ["get_objects", null],
        "audit gc.get_objects -1",
        "get_objects",
      ],
    },
  }),
];
