// The loops of a survey. Each walks the headers by address, which memory serves fastest, and stops
// when its budget is spent. They change flags and notes, and never a link or a count.

import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import { FIRST_OBJECT, type Space } from "./spaces.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, PINS, FLAGS, START, LENGTH, WORDS } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { DROPPED, HOST, SPARED, UNREACHED, WATCHED } = Flag;

/** Budgets are in objects and references read. A look at one header's flags costs this much. */
const GLANCE = 0.25;
/** An object with more cells than this is left to the caller, to read a piece at a time. */
const MAX_CELLS = 256;
/** The note of an object that has been reached before its turn. */
const REACHED_EARLY = -(2 ** 30);

/** One walk over the objects that are in some spaces. */
export class Sweep {
  /** The next address to look at. */
  at: Ref = FIRST_OBJECT;
  budget = 0;
  /** A bit for each of the spaces. */
  readonly members: number;
  readonly #store: Store;
  /** What is made beyond it later waits for the next walk, so that this one ends. */
  readonly #end: Ref;

  constructor(store: Store, spaces: readonly Space[]) {
    this.members = spaces.reduce((bits, space) => bits | 1 << (space >> 3), 0);
    this.#store = store;
    this.#end = store.extent * WORDS;
  }

  get end(): Ref {
    return Math.min(this.#end, this.#store.extent * WORDS);
  }

  get isDone(): boolean {
    return this.at >= this.end;
  }

  has(ref: Ref): boolean {
    return isIn(this.members, this.#store.flags(ref));
  }

  /** The next member that has any of the flags, or 0 if the budget or the objects run out first. */
  next(wanted: number): Ref {
    const { words } = this.#store;
    const { members, at: first } = this;
    const end = Math.min(this.end, first + Math.ceil(this.budget / GLANCE) * WORDS);
    let ref = first;
    while (ref < end && !(words[ref + FLAGS]! & wanted && isIn(members, words[ref + FLAGS]!))) {
      ref += WORDS;
    }
    this.at = ref < end ? ref + WORDS : ref;
    this.budget -= (this.at - first) / WORDS * GLANCE;
    return ref < end ? ref : 0;
  }

  skip(objects: number): void {
    this.at = Math.min(this.at + objects * WORDS, this.end);
  }
}

/** Flags members as unreached and tallies their references. Returns one that is slow to read, or 0. */
export function tallyMembers(store: Store, sweep: Sweep): Ref {
  const { words, notes, pool: { cells } } = store;
  const { members, end } = sweep;
  let { at: ref, budget } = sweep;
  let slow = 0;
  for (; ref < end && budget > 0 && slow === 0; ref += WORDS) {
    const flags = words[ref + FLAGS]!;
    if (!isIn(members, flags)) {
      words[ref + FLAGS] = flags & ~(UNREACHED | WATCHED);
      budget -= GLANCE;
      continue;
    }
    words[ref + FLAGS] = flags & ~WATCHED | UNREACHED;
    const length = words[ref + LENGTH]!;
    if (flags & HOST || length > MAX_CELLS) slow = ref;
    else {
      tallyRange(words, cells, notes, words[ref + START]!, length);
      budget -= 1 + length;
    }
  }
  sweep.at = ref;
  sweep.budget = budget;
  return slow;
}

export function tallyCells(store: Store, ref: Ref, from: number, to: number): void {
  const { words, notes, pool: { cells } } = store;
  tallyRange(words, cells, notes, words[ref + START]! + from, to - from);
}

/** From its first tally on, an object's DROPPED says that the tally may be stale. */
function tallyRange(
  words: Int32Array,
  cells: Int32Array,
  notes: Int32Array,
  start: number,
  count: number,
): void {
  for (let at = start; at < start + count; at++) {
    const target = cells[at]!;
    if (target > 0 && notes[target >> 3]!++ === 0) words[target + FLAGS]! &= ~DROPPED;
  }
}

/** What a walk for roots has found so far. */
export interface Marks {
  /** Reached, with references still to follow. */
  readonly frontier: Ref[];
  /** Their counts have changed since their tallies, which therefore prove nothing. */
  readonly doubtful: Ref[];
  /** Whether every pin is the program's, as it is when no host is hand-written. */
  readonly pinsAreRoots: boolean;
}

/**
 * Follows each unreached object that has more references than were tallied, and watches the rest.
 * It stops when the frontier has something on it.
 */
export function markRoots(store: Store, sweep: Sweep, marks: Marks): void {
  const { words, notes, pool: { cells } } = store;
  const { frontier, doubtful, pinsAreRoots } = marks;
  const { end } = sweep;
  let { at: ref, budget } = sweep;
  for (; ref < end && budget > 0 && frontier.length === 0; ref += WORDS) {
    const flags = words[ref + FLAGS]!;
    budget -= GLANCE;
    if ((flags & UNREACHED) === 0) continue;
    const outside = words[ref + REFCOUNT]! - notes[ref >> 3]!;
    if (outside <= 0 && !(pinsAreRoots && words[ref + PINS]! > 0)) {
      words[ref + FLAGS] = flags | WATCHED;
      if (outside < 0 || flags & DROPPED) doubtful.push(ref);
      continue;
    }
    words[ref + FLAGS] = flags & ~(UNREACHED | DROPPED | (notes[ref >> 3]! < 0 ? 0 : SPARED));
    const length = words[ref + LENGTH]!;
    if (flags & HOST || length > MAX_CELLS) frontier.push(ref);
    else {
      reachRange(words, cells, notes, words[ref + START]!, length, ref, end, frontier);
      budget -= 1 - GLANCE + length;
    }
  }
  sweep.at = ref;
  sweep.budget = budget;
}

export function reachCells(
  store: Store,
  { at, end }: Sweep,
  frontier: Ref[],
  ref: Ref,
  from: number,
  to: number,
): void {
  const { words, notes, pool: { cells } } = store;
  reachRange(words, cells, notes, words[ref + START]! + from, to - from, at - WORDS, end, frontier);
}

/** A target that the walk has yet to come to is only noted, and followed in its turn. */
function reachRange(
  words: Int32Array,
  cells: Int32Array,
  notes: Int32Array,
  start: number,
  count: number,
  passed: Ref,
  end: Ref,
  frontier: Ref[],
): void {
  for (let at = start; at < start + count; at++) {
    const target = cells[at]!;
    if (target > passed && target < end) notes[target >> 3] = REACHED_EARLY;
    else if (target > 0 && words[target + FLAGS]! & UNREACHED) {
      words[target + FLAGS]! &= ~(UNREACHED | WATCHED | DROPPED);
      frontier.push(target);
    }
  }
}

/**
 * Puts the unreached targets of some cells on the frontier, and on a chain through the notes, where
 * each has the one before it. Returns the new end of the chain.
 */
export function chainCells(
  store: Store,
  last: Ref,
  frontier: Ref[],
  ref: Ref,
  from: number,
  to: number,
): Ref {
  const { words, notes, pool: { cells } } = store;
  const start = words[ref + START]!;
  for (let at = start + from; at < start + to; at++) {
    const target = cells[at]!;
    if (target <= 0 || (words[target + FLAGS]! & UNREACHED) === 0) continue;
    words[target + FLAGS]! &= ~(UNREACHED | WATCHED | SPARED);
    notes[target >> 3] = last;
    frontier.push(last = target);
  }
  return last;
}

function isIn(members: number, flags: number): boolean {
  return (members >> ((flags & SPACE_BITS) >> 3) & 1) !== 0;
}
