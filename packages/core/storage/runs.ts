// A run is a row of neighbours in a space. It is relabelled in one walk, and moved in one splice.

import * as Flag from "./flags.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import type { Space } from "./spaces.ts";
import * as Spaces from "./spaces.ts";
import type { Store } from "./store.ts";

const { FLAGS, NEXT, LENGTH } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { DROPPED, NEWCOMER } = Flag;
const { YOUNG } = Spaces;

/**
 * Moves up to `limit` objects from the front, stopping at one with more than `maxLength` cells.
 * Returns whether any was flagged as dropped, which none is afterwards.
 */
export function takeRun(
  store: Store,
  from: Space,
  into: Space,
  limit: number,
  maxLength: number,
): boolean {
  const { words } = store;
  const first = words[from + NEXT]!;
  let ref = first;
  let count = 0;
  let flags = 0;
  while (count < limit && ref !== from && words[ref + LENGTH]! <= maxLength) {
    flags |= words[ref + FLAGS]!;
    words[ref + FLAGS] = words[ref + FLAGS]! & ~(SPACE_BITS | DROPPED) | into;
    ref = words[ref + NEXT]!;
    count++;
  }
  store.spliceRun(from, first, ref, count, into);
  return (flags & DROPPED) !== 0;
}

export function flagNewcomers({ words }: Store): void {
  for (let ref = words[YOUNG + NEXT]!; ref !== YOUNG; ref = words[ref + NEXT]!) {
    words[ref + FLAGS]! |= NEWCOMER;
  }
}

/** Moves every run of flagged objects, and unflags them. Returns how many objects it moved. */
export function moveNewcomers(store: Store, from: Space, into: Space): number {
  const { words } = store;
  const before = store.size(from);
  for (let ref = words[from + NEXT]!; ref !== from;) {
    const first = ref;
    let count = 0;
    for (; words[ref + FLAGS]! & NEWCOMER; ref = words[ref + NEXT]!, count++) {
      words[ref + FLAGS] = words[ref + FLAGS]! & ~(SPACE_BITS | NEWCOMER | DROPPED) | into;
    }
    if (count > 0) store.spliceRun(from, first, ref, count, into);
    else ref = words[ref + NEXT]!;
  }
  return before - store.size(from);
}
