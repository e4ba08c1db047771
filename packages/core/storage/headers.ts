import * as Flag from "./flags.ts";
import { FLAG_FIELDS, GARBAGE_SPACE, HEADER } from "./layout.ts";

const { REFCOUNT, PINS, SCRATCH, FLAGS } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const GARBAGE = GARBAGE_SPACE;
const { CLEARED, DROPPED, WATCHED } = Flag;

export const INITIAL_WORDS = 1024;

/** An object's address: where its header starts. It is reused once the object is freed. */
export type Ref = number;

/** A small dense number for an object, for tables on the side. */
export function indexOf(ref: Ref): number {
  return ref >> 3;
}

/** The counts and flags of every object, in one typed array. */
export class Headers {
  /**
   * Only this folder reads it. Growing replaces it, so no user code may run while it is in hand.
   */
  words: Int32Array = new Int32Array(INITIAL_WORDS);
  /** While it is set: each garbage object that has gained a reference, and whether it was stored. */
  takenFromGarbage: Map<Ref, boolean> | undefined = undefined;
  /** While it is set: the watched objects that have gained a reference. Each is then unwatched. */
  stirred: { push(ref: Ref): void } | undefined = undefined;
  /** The objects and references that collections and surveys have read, each time that they did. */
  work = 0;

  refcount(ref: Ref): number {
    return this.words[ref + REFCOUNT]!;
  }

  addReferences(ref: Ref, change: number): number {
    return this.words[ref + REFCOUNT]! += change;
  }

  /** Takes one reference off. Returns the count left. */
  drop(ref: Ref): number {
    const { words } = this;
    words[ref + FLAGS]! |= DROPPED;
    return --words[ref + REFCOUNT]!;
  }

  pins(ref: Ref): number {
    return this.words[ref + PINS]!;
  }

  /** Adds a reference that a cell or a scope is to store. */
  take(ref: Ref): void {
    const { words } = this;
    const flags = words[ref + FLAGS]!;
    if (flags & WATCHED || (flags & SPACE_BITS) === GARBAGE) this.#writeBarrier(ref, true);
    words[ref + REFCOUNT]!++;
  }

  /** Adds a reference that is not stored in a cell. */
  borrow(ref: Ref): void {
    const { words } = this;
    const flags = words[ref + FLAGS]!;
    if (flags & WATCHED || (flags & SPACE_BITS) === GARBAGE) this.#writeBarrier(ref, false);
    words[ref + REFCOUNT]!++;
  }

  /** Adds a reference that the program owns. */
  pin(ref: Ref): void {
    const { words } = this;
    this.borrow(ref);
    words[ref + PINS]!++;
    words[ref + FLAGS]! &= ~CLEARED;
  }

  addPins(ref: Ref, change: number): void {
    this.words[ref + PINS]! += change;
  }

  scratch(ref: Ref): number {
    return this.words[ref + SCRATCH]!;
  }

  setScratch(ref: Ref, value: number): void {
    this.words[ref + SCRATCH] = value;
  }

  flags(ref: Ref): number {
    return this.words[ref + FLAGS]!;
  }

  hasAny(ref: Ref, flags: number): boolean {
    return (this.words[ref + FLAGS]! & flags) !== 0;
  }

  raise(ref: Ref, flags: number): void {
    this.words[ref + FLAGS]! |= flags;
  }

  lower(ref: Ref, flags: number): void {
    this.words[ref + FLAGS]! &= ~flags;
  }

  #writeBarrier(ref: Ref, isStored: boolean): void {
    if (this.hasAny(ref, WATCHED)) this.stirred?.push(ref);
    this.lower(ref, WATCHED);
    const taken = this.takenFromGarbage;
    if (taken === undefined || (this.flags(ref) & SPACE_BITS) !== GARBAGE) return;
    taken.set(ref, isStored || taken.get(ref) === true);
  }
}
