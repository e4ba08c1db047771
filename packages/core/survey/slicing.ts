// Slicing: cuts the next few objects off a space, to be collected together.

import { KEEP_NOTE, NO_SPACE } from "../storage/routes.ts";
import { takeRun } from "../storage/runs.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import type { Frontier } from "./frontier.ts";

/** A slice is rounded off by following its last few objects. */
const LOOSE_ENDS = 32;
const MIN_OVERSIZED = 4096;

/** Where a slice goes, and how large it is. */
export interface Slice {
  /** The space to fill. */
  readonly into: Space;
  /** Takes each container that would cost more to examine than the rest of the slice. */
  readonly oversized: Space;
  /** How many objects to take. */
  readonly quota: number;
  /** How many more may be taken. */
  readonly slack: number;
}

export function takeSlice(store: Store, frontier: Frontier, from: Space, slice: Slice): boolean {
  const hasDropped = fillQuota(store, from, slice);
  if (hasDropped) roundOff(store, frontier, from, slice);
  return hasDropped;
}

/** Returns whether the count of any object that it took has dropped. */
function fillQuota(store: Store, from: Space, { into, oversized, quota }: Slice): boolean {
  const maxLength = Math.max(quota, MIN_OVERSIZED);
  let hasDropped = false;
  while (store.size(into) < quota && store.size(from) > 0) {
    const first = store.next(from);
    if (store.length(first) > maxLength) store.move(first, oversized);
    else if (takeRun(store, from, into, quota - store.size(into), maxLength)) hasDropped = true;
  }
  return hasDropped;
}

/** Spends the slack on what the last objects reach. */
function roundOff(store: Store, frontier: Frontier, from: Space, slice: Slice): void {
  const { into, quota, slack } = slice;
  const looseEnds = Math.min(LOOSE_ENDS, store.size(into));
  for (
    let ref = store.previous(into);
    frontier.stack.length < looseEnds;
    ref = store.previous(ref)
  ) {
    frontier.stack.push(ref);
  }
  const route = { from, into, note: KEEP_NOTE, inPlace: NO_SPACE };
  while (!frontier.isEmpty && store.size(into) < quota + slack) frontier.follow(route);
  frontier.clear();
}
