// The loops of a survey. Each walks the headers by address, which memory serves fastest, and stops
// when its budget is spent. They change flags and notes, and never a link or a count.

import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import type { IntStack } from "./int_stack.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import { FIRST_OBJECT, type Space } from "./spaces.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, PINS, FLAGS, START, LENGTH, WORDS } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { DROPPED, HOST, UNGROUPED, UNREACHED, WATCHED } = Flag;

/**
 * Budgets are in objects and references read, and this many looks at a header's flags count as one.
 * They stay whole numbers, since a fraction is an allocation, and would bring V8's pauses into
 * ours.
 */
export const GLANCES = 4;
const STRIDE = GLANCES * WORDS;
/** An object with more cells than this is left to the caller, to read a piece at a time. */
const MAX_CELLS = 256;
/** The note of an object that has been reached before its turn. Every count exceeds it. */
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
    const end = Math.min(this.end, first + Math.min(this.budget, this.end) * STRIDE);
    let ref = first;
    while (ref < end && !(words[ref + FLAGS]! & wanted && isIn(members, words[ref + FLAGS]!))) {
      ref += WORDS;
    }
    this.at = ref < end ? ref + WORDS : ref;
    this.budget -= (this.at / STRIDE | 0) - (first / STRIDE | 0);
    return ref < end ? ref : 0;
  }

  skip(objects: number): void {
    this.at = Math.min(this.at + objects * WORDS, this.end);
  }
}

/**
 * Flags members as unreached and tallies their references. Returns one that is slow to read, or 0.
 */
export function tallyMembers(store: Store, sweep: Sweep): Ref {
  const { words, notes, pool: { cells } } = store;
  const { members, end } = sweep;
  let { at: ref, budget } = sweep;
  let slow = 0;
  for (; ref < end && budget > 0 && slow === 0; ref += WORDS) {
    const flags = words[ref + FLAGS]!;
    if (!isIn(members, flags)) {
      words[ref + FLAGS] = flags & ~(UNREACHED | UNGROUPED | WATCHED);
      budget -= glanceAt(ref);
      continue;
    }
    words[ref + FLAGS] = flags & ~(UNGROUPED | WATCHED) | UNREACHED;
    const length = words[ref + LENGTH]!;
    if (flags & HOST || length > MAX_CELLS) slow = ref;
    else {
      tallyRange(cells, notes, words[ref + START]!, length);
      budget -= 1 + length;
    }
  }
  sweep.at = ref;
  sweep.budget = budget;
  return slow;
}

export function tallyCells(store: Store, ref: Ref, from: number, to: number): void {
  const { words, notes, pool: { cells } } = store;
  tallyRange(cells, notes, words[ref + START]! + from, to - from);
}

function tallyRange(cells: Int32Array, notes: Int32Array, start: number, count: number): void {
  for (let at = start; at < start + count; at++) {
    const target = cells[at]!;
    if (target > 0) notes[target >> 3]!++;
  }
}

/**
 * Follows each unreached object that is held from outside or already reached, and watches the rest.
 * It stops when the frontier has something on it. `pinsAreRoots` says that every pin is the
 * program's.
 */
export function markRoots(
  store: Store,
  sweep: Sweep,
  frontier: IntStack,
  pinsAreRoots: boolean,
): void {
  const { words, notes, pool: { cells } } = store;
  const { end } = sweep;
  let { at: ref, budget } = sweep;
  for (; ref < end && budget > 0 && frontier.length === 0; ref += WORDS) {
    const flags = words[ref + FLAGS]!;
    if ((flags & UNREACHED) === 0) {
      budget -= glanceAt(ref);
      continue;
    }
    if (!isHeld(words, notes, ref, pinsAreRoots)) {
      words[ref + FLAGS] = flags | WATCHED;
      budget -= glanceAt(ref);
      continue;
    }
    words[ref + FLAGS] = flags & ~(UNREACHED | DROPPED);
    const length = words[ref + LENGTH]!;
    if (flags & HOST || length > MAX_CELLS) frontier.push(ref);
    else {
      reachRange(words, cells, notes, words[ref + START]!, length, ref, end, frontier);
      budget -= 1 + length;
    }
  }
  sweep.at = ref;
  sweep.budget = budget;
}

/** Whether an unreached object has, at this moment, a reference that its tally does not explain. */
export function isRoot(store: Store, ref: Ref, pinsAreRoots: boolean): boolean {
  return isHeld(store.words, store.notes, ref, pinsAreRoots);
}

function isHeld(words: Int32Array, notes: Int32Array, ref: Ref, pinsAreRoots: boolean): boolean {
  return words[ref + REFCOUNT]! > notes[ref >> 3]! || (pinsAreRoots && words[ref + PINS]! > 0);
}

export function reachCells(
  store: Store,
  { at, end }: Sweep,
  frontier: IntStack,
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
  frontier: IntStack,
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

function glanceAt(ref: Ref): number {
  return (ref & STRIDE - 1) === 0 ? 1 : 0;
}

function isIn(members: number, flags: number): boolean {
  return (members >> ((flags & SPACE_BITS) >> 3) & 1) !== 0;
}
