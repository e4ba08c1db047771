// The inner loops of an incremental pass. Each walks the headers in address order, which suits the
// processor's cache, and stops when its budget is spent. They change flags and `passData`, and
// never a link or a reference count.

import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import type { IntStack } from "./int_stack.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import { FIRST_OBJECT, type Space } from "./spaces.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, PINS, FLAGS, START, LENGTH, WORDS } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { DECREMENTED, HOST, ON_COMPONENT_STACK, UNMARKED, NEEDS_BARRIER } = Flag;

/**
 * A budget's unit is one object or reference read. Checking only an object's flags is cheaper, so
 * this many checks cost one unit. Budgets stay whole numbers because V8 allocates fractions, and
 * its own collections would then lengthen our pauses.
 */
export const FLAG_CHECKS_PER_UNIT = 4;
const STRIDE = FLAG_CHECKS_PER_UNIT * WORDS;
/** An object with more cells than this goes to the worklist, which reads it in pieces. */
const MAX_CELLS = 256;
/**
 * The internal count of an object that is marked before the cursor gets to it. Every reference
 * count exceeds it, so the cursor then takes the object for a root.
 */
const MARKED_AHEAD = -(2 ** 30);

/** A position in a walk over the members of some spaces, in address order. */
export class HeapCursor {
  /** The next address to look at. */
  at: Ref = FIRST_OBJECT;
  budget = 0;
  /** A bit for each of the spaces. */
  readonly members: number;
  readonly #store: Store;
  /** The end of the heap when the walk began. Growth does not move it, so the walk ends. */
  readonly #end: Ref;

  constructor(store: Store, spaces: readonly Space[]) {
    this.members = spaces.reduce((bits, space) => bits | 1 << (space >> 3), 0);
    this.#store = store;
    this.#end = store.indexLimit * WORDS;
  }

  get end(): Ref {
    return Math.min(this.#end, this.#store.indexLimit * WORDS);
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
 * Flags members as unmarked, and adds their references to their targets' internal counts. It stops
 * at a host or a large object and returns it, for the worklist. Otherwise it returns 0.
 */
export function countMembers(store: Store, cursor: HeapCursor): Ref {
  const { words, passData, pool: { cells } } = store;
  const { members, end } = cursor;
  let { at: ref, budget } = cursor;
  let slow = 0;
  for (; ref < end && budget > 0 && slow === 0; ref += WORDS) {
    const flags = words[ref + FLAGS]!;
    if (!isIn(members, flags)) {
      words[ref + FLAGS] = flags & ~(UNMARKED | ON_COMPONENT_STACK | NEEDS_BARRIER);
      budget -= costOfFlagCheck(ref);
      continue;
    }
    words[ref + FLAGS] = flags & ~(ON_COMPONENT_STACK | NEEDS_BARRIER) | UNMARKED;
    const length = words[ref + LENGTH]!;
    if (flags & HOST || length > MAX_CELLS) slow = ref;
    else {
      countRange(cells, passData, words[ref + START]!, length);
      budget -= 1 + length;
    }
  }
  cursor.at = ref;
  cursor.budget = budget;
  return slow;
}

export function countCells(store: Store, ref: Ref, from: number, to: number): void {
  const { words, passData, pool: { cells } } = store;
  countRange(cells, passData, words[ref + START]! + from, to - from);
}

function countRange(cells: Int32Array, passData: Int32Array, start: number, count: number): void {
  for (let at = start; at < start + count; at++) {
    const target = cells[at]!;
    if (target > 0) passData[target >> 3]!++;
  }
}

/**
 * Marks each root, and each object that was marked ahead of the cursor, and follows its references.
 * Other unmarked objects get the write barrier. It stops as soon as the worklist has an entry.
 * `pinsAreRoots` says that there is no hand-written host, so that every pin is the program's.
 */
export function markRoots(
  store: Store,
  cursor: HeapCursor,
  worklist: IntStack,
  pinsAreRoots: boolean,
): void {
  const { words, passData, pool: { cells } } = store;
  const { end } = cursor;
  let { at: ref, budget } = cursor;
  for (; ref < end && budget > 0 && worklist.length === 0; ref += WORDS) {
    const flags = words[ref + FLAGS]!;
    if ((flags & UNMARKED) === 0) {
      budget -= costOfFlagCheck(ref);
      continue;
    }
    if (!isHeld(words, passData, ref, pinsAreRoots)) {
      words[ref + FLAGS] = flags | NEEDS_BARRIER;
      budget -= costOfFlagCheck(ref);
      continue;
    }
    words[ref + FLAGS] = flags & ~(UNMARKED | DECREMENTED);
    const length = words[ref + LENGTH]!;
    if (flags & HOST || length > MAX_CELLS) worklist.push(ref);
    else {
      markRange(words, cells, passData, words[ref + START]!, length, ref, end, worklist);
      budget -= 1 + length;
    }
  }
  cursor.at = ref;
  cursor.budget = budget;
}

/** Whether an unmarked object now has more references than its internal count explains. */
export function isRoot(store: Store, ref: Ref, pinsAreRoots: boolean): boolean {
  return isHeld(store.words, store.passData, ref, pinsAreRoots);
}

function isHeld(words: Int32Array, passData: Int32Array, ref: Ref, pinsAreRoots: boolean): boolean {
  return words[ref + REFCOUNT]! > passData[ref >> 3]! || (pinsAreRoots && words[ref + PINS]! > 0);
}

export function markCells(
  store: Store,
  { at, end }: HeapCursor,
  worklist: IntStack,
  ref: Ref,
  from: number,
  to: number,
): void {
  const { words, passData, pool: { cells } } = store;
  markRange(
    words,
    cells,
    passData,
    words[ref + START]! + from,
    to - from,
    at - WORDS,
    end,
    worklist,
  );
}

/**
 * Marks the targets of some cells. One ahead of the cursor is left for the cursor, to keep
 * locality.
 */
function markRange(
  words: Int32Array,
  cells: Int32Array,
  passData: Int32Array,
  start: number,
  count: number,
  passed: Ref,
  end: Ref,
  worklist: IntStack,
): void {
  for (let at = start; at < start + count; at++) {
    const target = cells[at]!;
    if (target > passed && target < end) passData[target >> 3] = MARKED_AHEAD;
    else if (target > 0 && words[target + FLAGS]! & UNMARKED) {
      words[target + FLAGS]! &= ~(UNMARKED | NEEDS_BARRIER | DECREMENTED);
      worklist.push(target);
    }
  }
}

function costOfFlagCheck(ref: Ref): number {
  return (ref & STRIDE - 1) === 0 ? 1 : 0;
}

function isIn(members: number, flags: number): boolean {
  return (members >> ((flags & SPACE_BITS) >> 3) & 1) !== 0;
}
