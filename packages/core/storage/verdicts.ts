// Comparing counts with tallies, to tell the objects that are held from outside.

import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import * as Routes from "./routes.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, FLAGS, NEXT, LENGTH } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { HOST, REACHED } = Flag;
const { reachTargets } = Routes;

/** A marking's route: the unchecked are `inPlace`, the suspects `from`, and the live `into`. */
export interface Check extends Routes.Route {
  /** Also take a count below the tally as a sign of life. */
  readonly trustsChange: boolean;
  /** The most cells that are followed at once. */
  readonly maxLength: number;
}

/** Whether it has been reached, or its count is not explained by its tally. */
export function showsLife({ words, notes }: Store, ref: Ref, { trustsChange }: Check): boolean {
  if (words[ref + FLAGS]! & REACHED) return true;
  const outside = words[ref + REFCOUNT]! - notes[ref >> 3]!;
  return outside > 0 || (trustsChange && outside < 0);
}

/** Whether following it takes user code, or more than one step. */
export function isSlow({ words }: Store, ref: Ref, { maxLength }: Check): boolean {
  return (words[ref + FLAGS]! & HOST) !== 0 || words[ref + LENGTH]! > maxLength;
}

/**
 * Moves the first unchecked object, which must show no life, to the suspects, and up to `limit` in
 * all while they are like it. Returns how many.
 */
export function takeSuspectRun(store: Store, check: Check, limit: number): number {
  const { words, notes } = store;
  const { inPlace: unchecked, from: suspects } = check;
  const first = words[unchecked + NEXT]!;
  let ref = first;
  let count = 0;
  do {
    words[ref + FLAGS] = words[ref + FLAGS]! & ~SPACE_BITS | suspects;
    notes[ref >> 3] = 0;
    ref = words[ref + NEXT]!;
  } while (++count < limit && ref !== unchecked && !showsLife(store, ref, check));
  store.spliceRun(unchecked, first, ref, count, suspects);
  return count;
}

/**
 * The same for objects that show life and are not slow. It follows each on the way, and stops once
 * that has added a suspect to `reached`.
 */
export function takeLiveRun(store: Store, check: Check, limit: number, reached: Ref[]): number {
  const { words, notes } = store;
  const { inPlace: unchecked, into: live } = check;
  const first = words[unchecked + NEXT]!;
  let ref = first;
  let count = 0;
  do {
    words[ref + FLAGS] = words[ref + FLAGS]! & ~(SPACE_BITS | REACHED) | live;
    notes[ref >> 3] = 0;
    reachTargets(store, ref, 0, words[ref + LENGTH]!, check, reached);
    ref = words[ref + NEXT]!;
  } while (
    ++count < limit && ref !== unchecked && reached.length === 0 &&
    showsLife(store, ref, check) && !isSlow(store, ref, check)
  );
  store.spliceRun(unchecked, first, ref, count, live);
  return count;
}
