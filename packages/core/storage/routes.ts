// Moving the targets of an object's cells from one space to another.

import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import type { Space } from "./spaces.ts";
import type { Store } from "./store.ts";

const { FLAGS, START } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { REACHED } = Flag;

/** Where the targets of a followed object go. */
export interface Route {
  /** A target here moves to `into`, and gets the note. */
  readonly from: Space;
  readonly into: Space;
  readonly note: number;
  /** A target here is only flagged, to be followed when its turn comes: that keeps them in order. */
  readonly inPlace: Space;
}

export const KEEP_NOTE = -1;
export const NO_SPACE = -1;

/** Sends one object along the route, and adds it to `reached`. */
export function reach(store: Store, ref: Ref, { into, note }: Route, reached: Ref[]): void {
  store.move(ref, into);
  if (note !== KEEP_NOTE) store.notes[ref >> 3] = note;
  reached.push(ref);
}

/** Routes the targets of an object's cells, from `begin` up to but not including `end`. */
export function reachTargets(
  store: Store,
  ref: Ref,
  begin: number,
  end: number,
  route: Route,
  reached: Ref[],
): void {
  const { words, pool: { cells } } = store;
  const start = words[ref + START]!;
  for (let at = start + begin; at < start + end; at++) {
    const target = cells[at]!;
    if (target <= 0) continue;
    const space = words[target + FLAGS]! & SPACE_BITS;
    if (space === route.inPlace) words[target + FLAGS]! |= REACHED;
    else if (space === route.from) reach(store, target, route, reached);
  }
}
