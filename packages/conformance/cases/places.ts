// The same few cases for each place in which a container can hold a reference. They catch a
// traversal that leaves one place out.

import type { Step } from "../scenario/scenario.ts";
import { isAlive, isFreed, type Script } from "./define.ts";

/** Each entry creates the container `h`, and stores `a` in one position of it. */
const PLACES: Readonly<Record<string, readonly Step[]>> = {
  "the-last-slot": [["object", "h", null], ["store", "h", 2, "a"]],
  "the-last-item": [["list", "h"], ["store", "h", 2, "a"]],
  "the-last-of-a-tuple": [["tuple", "h", [null, null, "a"]]],
  "the-last-value": [["dict", "h"], ["store", "h", 2, "a"]],
  "a-key": [["dict", "h"], ["add_key", "h", "a"]],
  "the-end-of-a-long-list": [["list", "h"], ["append", "h", 70_000, "a"]],
  "the-end-of-a-large-dict": [["dict", "h"], ["append", "h", 70_000, "a"]],
  "the-last-of-many-attributes": [["instance", "h", null], ["append", "h", 300, "a"]],
};

function forEachPlace(prefix: string, check: Script, places = PLACES): Record<string, Script> {
  return Object.fromEntries(
    Object.entries(places).map(([place, steps]) => [
      `${prefix}-${place}`,
      [["object", "a", null], ...steps, ...check],
    ]),
  );
}

const WATCH: Step = ["weakref", "a_ref", "a", false];

/**
 * A collector that subtracts internal references treats a missed reference as a root, and leaks.
 */
export const THROUGH_EACH_PLACE: Record<string, Script> = forEachPlace("through", [
  WATCH,
  ["store", "a", 0, "h"],
  ["del", "a"],
  ["del", "h"],
  ["collect", null],
  ...isFreed("a"),
]);

/** A tracing collector that misses a reference frees a live object. */
export const HELD_IN_EACH_PLACE: Record<string, Script> = forEachPlace("held-in", [
  WATCH,
  ["store", "a", 0, "a"],
  ["del", "a"],
  ["collect", null],
  ...isAlive("a"),
]);

/** An instance may keep its attributes in a dict, which is then the direct holder. */
const { "the-last-of-many-attributes": _, ...DIRECT_PLACES } = PLACES;

export const REFERRERS_BY_EACH_PLACE: Record<string, Script> = forEachPlace("by", [
  ["get_referrers", "a"],
  "get_referrers h",
], DIRECT_PLACES);

export const REFERENTS_IN_EACH_PLACE: Record<string, Script> = forEachPlace("in", [
  ["get_referents", "h"],
  "get_referents a",
], DIRECT_PLACES);
