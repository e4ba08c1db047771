import * as Flag from "./flags.ts";
import { FLAG_FIELDS, GARBAGE_SPACE, HEADER } from "./layout.ts";

const { REFCOUNT, PINS, SCRATCH, FLAGS } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const GARBAGE = GARBAGE_SPACE;
const { CLEARED, DECREMENTED, NEEDS_BARRIER } = Flag;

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
   * Only `storage/` reads this array. Growing the heap replaces it, so no user code may run while a
   * function has it in a local variable.
   */
  words: Int32Array = new Int32Array(INITIAL_WORDS);
  /**
   * While this is set, the write barrier records each garbage object that gains a reference, and
   * whether that reference was stored.
   */
  takenFromGarbage: Map<Ref, boolean> | undefined = undefined;
  /**
   * While this is set, the write barrier logs each `NEEDS_BARRIER` object that gains a reference.
   */
  writeBarrierLog: { push(ref: Ref): void } | undefined = undefined;
  /** How many objects and references collections and incremental passes have read in all. */
  work = 0;

  refcount(ref: Ref): number {
    return this.words[ref + REFCOUNT]!;
  }

  addReferences(ref: Ref, change: number): number {
    return this.words[ref + REFCOUNT]! += change;
  }

  /** Removes one reference, and returns the count that is left. */
  drop(ref: Ref): number {
    const { words } = this;
    words[ref + FLAGS]! |= DECREMENTED;
    return --words[ref + REFCOUNT]!;
  }

  pins(ref: Ref): number {
    return this.words[ref + PINS]!;
  }

  /** Adds a reference that a cell or a scope is to store. */
  take(ref: Ref): void {
    const { words } = this;
    const flags = words[ref + FLAGS]!;
    if (flags & NEEDS_BARRIER || (flags & SPACE_BITS) === GARBAGE) this.#writeBarrier(ref, true);
    words[ref + REFCOUNT]!++;
  }

  /** Adds a reference that is not stored in a cell. */
  borrow(ref: Ref): void {
    const { words } = this;
    const flags = words[ref + FLAGS]!;
    if (flags & NEEDS_BARRIER || (flags & SPACE_BITS) === GARBAGE) this.#writeBarrier(ref, false);
    words[ref + REFCOUNT]!++;
  }

  /** Adds a pin, which is a reference that the program owns. */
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

  setFlags(ref: Ref, flags: number): void {
    this.words[ref + FLAGS]! |= flags;
  }

  clearFlags(ref: Ref, flags: number): void {
    this.words[ref + FLAGS]! &= ~flags;
  }

  #writeBarrier(ref: Ref, isStored: boolean): void {
    if (this.hasAny(ref, NEEDS_BARRIER)) this.writeBarrierLog?.push(ref);
    this.clearFlags(ref, NEEDS_BARRIER);
    const taken = this.takenFromGarbage;
    if (taken === undefined || (this.flags(ref) & SPACE_BITS) !== GARBAGE) return;
    taken.set(ref, isStored || taken.get(ref) === true);
  }
}
