import { cpython, cycle, documented, type Entry, type Script, since } from "./define.ts";
import { REFERENTS_IN_EACH_PLACE, REFERRERS_BY_EACH_PLACE } from "./places.ts";
import { HOLDERS, SET_HOLDER } from "./shared_scripts.ts";

const INSPECTABLE = since("2.7");
const THREE_LISTS: Script = [
  ["list", "a"],
  ["list", "b"],
  ["list", "c"],
];

function filled(holder: string): Script {
  return [["store", holder, 0, "a"], ["store", holder, 1, "b"], ["store", holder, 2, "c"]];
}

/** `gc.get_referrers` and `gc.get_referents`. */
export const REFERRING: readonly Entry[] = [
  documented("get_referrers.direct", {
    anchor: "gc.get_referrers",
    profiles: INSPECTABLE,
    text: "get_referrers lists the containers that directly hold any of its arguments.",
  }, {
    "each-kind": [
      ...HOLDERS,
      ["get_referrers", "x"],
      "get_referrers d l o t",
    ],
    "several-arguments": [
      ...HOLDERS,
      ["get_referrers", "l", "x"],
      "get_referrers d l o outer t",
    ],
    "a-set": [
      ...SET_HOLDER,
      ["get_referrers", "x"],
      "get_referrers s",
    ],
    "only-the-last-is-held": [
      ...HOLDERS,
      ["get_referrers", "d", "t", "l"],
      "get_referrers outer",
    ],
    "itself": [
      ...cycle("a"),
      ["get_referrers", "a"],
      "get_referrers a",
    ],
    "of-every-age": [
      ["list", "x"],
      ["list", "old"],
      ["store", "old", 0, "x"],
      ["collect", null],
      ["list", "young"],
      ["store", "young", 0, "x"],
      ["get_referrers", "x"],
      "get_referrers old young",
    ],
    ...REFERRERS_BY_EACH_PLACE,
    "no-longer": [
      ["list", "x"],
      ["list", "l"],
      ["store", "l", 0, "x"],
      ["get_referrers", "x"],
      "get_referrers l",
      ["store", "l", 0, null],
      ["get_referrers", "x"],
      "get_referrers",
    ],
  }),
  documented("get_referrers.garbage", {
    anchor: "gc.get_referrers",
    profiles: INSPECTABLE,
    text: "After a collection, get_referrers lists only live objects.",
  }, {
    "after-collect": [
      ["list", "x"],
      ["list", "live"],
      ["store", "live", 0, "x"],
      ...cycle("a"),
      ["store", "a", 1, "x"],
      ["del", "a"],
      ["collect", null],
      ["get_referrers", "x"],
      "get_referrers live",
    ],
  }),
  cpython("get_referrers.uncollected", {
    anchor: "gc.get_referrers",
    profiles: INSPECTABLE,
    text: "get_referrers lists dead cycles that have not been collected, and each referrer once.",
  }, {
    "before-collect": [
      ["list", "x"],
      ...cycle("a"),
      ["store", "a", 1, "x"],
      ["store", "a", 2, "x"],
      ["del", "a"],
      ["get_referrers", "x"],
      "get_referrers a",
    ],
  }),
  documented("get_referents.direct", {
    anchor: "gc.get_referents",
    profiles: INSPECTABLE,
    text: "get_referents lists the containers that its arguments directly hold.",
  }, {
    "each-kind": [
      ...HOLDERS,
      ...["l", "d", "t", "o"].flatMap((name): Script => [
        ["get_referents", name],
        "get_referents x",
      ]),
    ],
    "not-indirectly": [
      ...HOLDERS,
      ["get_referents", "outer"],
      "get_referents l",
    ],
    "several-arguments": [
      ...HOLDERS,
      ["get_referents", "outer", "x"],
      "get_referents l",
      ["get_referents", "x", "outer"],
      "get_referents l",
      ["get_referents", "outer", "x", "t"],
      "get_referents * *",
    ],
    "a-set": [
      ...SET_HOLDER,
      ["get_referents", "s"],
      "get_referents x",
    ],
    "itself": [
      ...cycle("a"),
      ["get_referents", "a"],
      "get_referents a",
    ],
    ...REFERENTS_IN_EACH_PLACE,
    "every-item": [
      ...THREE_LISTS,
      ["list", "l"],
      ...filled("l"),
      ["get_referents", "l"],
      "get_referents * * *",
    ],
  }),
  cpython("get_referents.order", {
    anchor: "gc.get_referents",
    profiles: INSPECTABLE,
    text: "Lists and tuples are traversed last item first; dicts and slots first to last.",
  }, {
    "backward": [
      ...THREE_LISTS,
      ["list", "l"],
      ...filled("l"),
      ["tuple", "t", ["a", "b", "c"]],
      ["get_referents", "l"],
      "get_referents c b a",
      ["get_referents", "t"],
      "get_referents c b a",
    ],
    "forward": [
      ...THREE_LISTS,
      ["dict", "d"],
      ...filled("d"),
      ["object", "o", null],
      ...filled("o"),
      ["get_referents", "d"],
      "get_referents a b c",
      ["get_referents", "o"],
      "get_referents a b c",
    ],
  }),
];
