// The loops over the store's notes, each of which is an object's tally or its group.

import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import type { Space } from "./spaces.ts";
import type { Store } from "./store.ts";

const { FLAGS, PREVIOUS, NEXT, START, LENGTH } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { HOST, REACHED } = Flag;

/** A bit for each space. */
export type SpaceSet = number;

export function spaceSet(spaces: readonly Space[]): SpaceSet {
  return spaces.reduce((bits, space) => bits | 1 << (space >> 3), 0);
}

export function clearNotes({ words, notes }: Store, space: Space): void {
  for (let ref = words[space + NEXT]!; ref !== space; ref = words[ref + NEXT]!) notes[ref >> 3] = 0;
}

/** Adds 1 to the note of each of the object's targets that is in one of the `tallied` spaces. */
export function tallyTargets(store: Store, ref: Ref, tallied: SpaceSet): void {
  tallyCells(ref, store.words, store.pool.cells, store.notes, tallied);
}

/** Moves up to `limit` built-in objects from the front, tallying their targets. Returns how many. */
export function tallyRun(
  store: Store,
  from: Space,
  into: Space,
  tallied: SpaceSet,
  limit: number,
): number {
  const { words, notes, pool: { cells } } = store;
  const first = words[from + NEXT]!;
  let ref = first;
  let count = 0;
  while (count < limit && ref !== from && (words[ref + FLAGS]! & HOST) === 0) {
    words[ref + FLAGS] = words[ref + FLAGS]! & ~(SPACE_BITS | REACHED) | into;
    tallyCells(ref, words, cells, notes, tallied);
    ref = words[ref + NEXT]!;
    count++;
  }
  store.spliceRun(from, first, ref, count, into);
  return count;
}

/** Moves `quota` objects from the back, and more until the note changes. Clears their notes. */
export function takeLastByNote(store: Store, from: Space, into: Space, quota: number): void {
  const { words, notes } = store;
  let [first, note, count] = [from, 0, 0];
  for (let ref = words[from + PREVIOUS]!; ref !== from; ref = words[ref + PREVIOUS]!) {
    if (notes[ref >> 3] !== note && count >= quota) break;
    note = notes[ref >> 3]!;
    notes[ref >> 3] = 0;
    words[ref + FLAGS]! ^= from ^ into;
    first = ref;
    count++;
  }
  if (count > 0) store.spliceRun(from, first, from, count, into);
}

function tallyCells(
  ref: Ref,
  words: Int32Array,
  cells: Int32Array,
  notes: Int32Array,
  tallied: SpaceSet,
): void {
  const start = words[ref + START]!;
  for (let at = start + words[ref + LENGTH]! - 1; at >= start; at--) {
    const target = cells[at]!;
    if (target > 0 && tallied >> ((words[target + FLAGS]! & SPACE_BITS) >> 3) & 1) {
      notes[target >> 3]!++;
    }
  }
}
