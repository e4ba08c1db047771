// Pieces of script that the cases of several files share.

import { isFreed, type Script, watchedRing } from "./define.ts";

/** A list, a dict, a tuple and an object that each hold `x`, and a list that holds one of them. */
export const HOLDERS: Script = [
  ["list", "x"],
  ["list", "l"],
  ["store", "l", 0, "x"],
  ["dict", "d"],
  ["store", "d", 1, "x"],
  ["tuple", "t", [null, null, "x"]],
  ["object", "o", null],
  ["store", "o", 0, "x"],
  ["list", "outer"],
  ["store", "outer", 0, "l"],
];
export const SET_HOLDER: Script = [
  ["object", "x", null],
  ["set", "s"],
  ["store", "s", 0, "x"],
];
export const DEAD_LIST: Script = [["list", "l"], ["store", "l", 0, "l"], ["del", "l"]];

/** 40 objects, each freed by reference count before the next is created. */
export const SHORT_LIVED_OBJECTS: Script = Array.from(
  { length: 40 },
  (): Script => [["object", "x", null], ["del", "x"]],
).flat();

/** A tracing collector may take more than one collection to run a finalizer. */
export const COLLECT_THREE_TIMES: Script = [["collect", null], ["collect", null], [
  "collect",
  null,
]];

export function deadCycles(count: number): Script {
  return [["cycles", count], ["drop_cycles"]];
}

/** An object with a finalizer, and a weakref to it with a callback. */
export const WATCHED: Script = [
  ["object", "a", "log"],
  ["weakref", "w", "a", true],
];

/** A large ring grows old, dies, and is freed by automatic collections, three times in a row. */
export function largeOldRingsAreFreed(): Script {
  return ["a", "b", "c"].flatMap((name): Script => [
    ...watchedRing(name, 5000),
    ["collect", null],
    ["del", name],
    ["cycles", 100_000],
    ...isFreed(name),
    ["drop_cycles"],
  ]);
}
