// Finding the garbage of a region. No user code runs here, and only scratch counts and spaces
// change.

import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import type { Space } from "./spaces.ts";
import * as Spaces from "./spaces.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, PINS, SCRATCH, FLAGS, NEXT, START, LENGTH } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { BACKWARD, VALUE_FIRST } = Flag;
const { GARBAGE, REGION } = Spaces;

/**
 * Afterwards each member's scratch count is the number of its references from outside the region.
 */
export function countOutsideReferences(store: Store): void {
  const { words, pool: { cells } } = store;
  store.work += copyCounts(words, REFCOUNT);
  for (let ref = words[REGION + NEXT]!; ref !== REGION; ref = words[ref + NEXT]!) {
    subtractReferencesFrom(ref, words, cells);
  }
}

/**
 * A shortcut for {@linkcode countOutsideReferences}, for when the region is the whole heap. The
 * outside references are then the pins that no host owns, so no cell needs to be read.
 */
export function countOutsidePins(store: Store, hostTargets: Int32Array): void {
  const { words } = store;
  store.work += copyCounts(words, PINS);
  for (let i = 0; i < hostTargets.length; i++) words[hostTargets[i]! + SCRATCH]!--;
}

/** Returns the work of the whole collection, which reads each object and each reference twice. */
function copyCounts(words: Int32Array, count: number): number {
  let size = 0;
  for (let ref = words[REGION + NEXT]!; ref !== REGION; ref = words[ref + NEXT]!) {
    words[ref + FLAGS] = words[ref + FLAGS]! & ~SPACE_BITS | REGION;
    words[ref + SCRATCH] = words[ref + count]!;
    size = size + 1 + words[ref + LENGTH]! | 0;
  }
  return 2 * size;
}

function subtractReferencesFrom(ref: Ref, words: Int32Array, cells: Int32Array): void {
  const start = words[ref + START]!;
  for (let at = start + words[ref + LENGTH]! - 1; at >= start; at--) {
    const target = cells[at]!;
    if (target > 0 && (words[target + FLAGS]! & SPACE_BITS) === REGION) words[target + SCRATCH]!--;
  }
}

/**
 * Scans the region front to back. An object with no known outside reference is set aside as
 * garbage, and returns to the end if a later one reaches it. Afterwards the region is empty: the
 * reachable are at the end of `survivors`. Returns the flags of all the members, or-ed together.
 */
export function separateGarbage(store: Store, survivors: Space): number {
  const { words, pool: { cells } } = store;
  let allFlags = 0;
  let ref = words[REGION + NEXT]!;
  while (ref !== REGION) {
    if (words[ref + SCRATCH]! > 0) {
      const flags = words[ref + FLAGS]!;
      allFlags |= flags;
      words[ref + FLAGS] = flags & ~SPACE_BITS | survivors;
      reachTargetsOf(ref, store, words, cells);
      ref = words[ref + NEXT]!;
      continue;
    }
    // Garbage objects are mostly neighbours, and a run of them moves as cheaply as one does.
    const first = ref;
    let count = 0;
    do {
      allFlags |= words[ref + FLAGS]!;
      words[ref + FLAGS]! ^= REGION ^ GARBAGE;
      ref = words[ref + NEXT]!;
      count++;
    } while (ref !== REGION && words[ref + SCRATCH]! <= 0);
    store.spliceRun(REGION, first, ref, count, GARBAGE);
  }
  store.splice(REGION, survivors);
  return allFlags;
}

/** Moves each member of `from` that a member of `into` reaches to the end of `into`. */
export function moveReachable(store: Store, from: Space, into: Space): void {
  for (let ref = store.next(into); ref !== into; ref = store.next(ref)) {
    for (let step = 0; step < store.length(ref); step++) {
      const target = store.edge(ref, step);
      if (target > 0 && store.spaceOf(target) === from) store.move(target, into);
    }
  }
}

/** Visits in CPython's order, because that decides the order of the objects that are moved back. */
function reachTargetsOf(ref: Ref, store: Store, words: Int32Array, cells: Int32Array): void {
  const start = words[ref + START]!;
  const last = words[ref + LENGTH]! - 1;
  const isBackward = (words[ref + FLAGS]! & BACKWARD) !== 0;
  const swap = words[ref + FLAGS]! & VALUE_FIRST ? 1 : 0;
  let previous = 0;
  for (let step = 0; step <= last; step++) {
    const target = cells[start + (isBackward ? last - step : step ^ swap)]!;
    if (target === previous || target <= 0) continue;
    previous = target;
    const space = words[target + FLAGS]! & SPACE_BITS;
    if (space === GARBAGE) store.move(target, REGION);
    if (space === GARBAGE || space === REGION) words[target + SCRATCH] = 1;
  }
}
