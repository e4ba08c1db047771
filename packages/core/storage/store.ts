import { MemoryError } from "../errors.ts";
import type { GcObject } from "../objects/gc_object.ts";
import { capacityOf, CellPool, orderFor } from "./cell_pool.ts";
import { BACKWARD, VALUE_FIRST } from "./flags.ts";

/** An object's address: where its header starts. It is reused once the object is freed. */
export type Ref = number;
/** An ordered set of tracked objects: the address of the sentinel of a circular list. */
export type Space = number;

// A header is eight 32-bit words.
const REFCOUNT = 0;
const PINS = 1;
const SCRATCH = 2;
const FLAGS = 3;
const PREVIOUS = 4;
const NEXT = 5;
const START = 6;
const LENGTH = 7;
const WORDS = 8;

// The low bits of the flag word: the object's space, then the order of its block of cells.
const SPACE_BITS = 0xff;
const ORDER_SHIFT = 8;
const ORDER_BITS = 0x1f << ORDER_SHIFT;

const FIRST_OBJECT = 256;
const INITIAL_WORDS = 1024;

export const UNTRACKED: Space = 0;
/** Where objects go when they become tracked. */
export const YOUNG: Space = 8;
// The working spaces of a collection, empty at all other times.
export const REGION: Space = 16;
export const GARBAGE: Space = 24;
export const UNCOLLECTABLE: Space = 32;

/** A small dense number for an object, for tables on the side. */
export function indexOf(ref: Ref): number {
  return ref >> 3;
}

/**
 * All that knows how objects are laid out: headers and cells in typed arrays, so that a collection
 * touches no JS object. It holds data and enforces no ownership rule.
 */
export class Store {
  #words = new Int32Array(INITIAL_WORDS);
  #pool = new CellPool();
  readonly #handles: (GcObject | undefined)[] = Array.from({ length: indexOf(FIRST_OBJECT) });
  readonly #maxObjects: number;
  #top = FIRST_OBJECT;
  #firstFree = 0;
  #population = 0;
  #lastSpace = UNCOLLECTABLE;

  constructor(maxObjects: number) {
    this.#maxObjects = maxObjects;
    for (let space = YOUNG; space < FIRST_OBJECT; space += WORDS) this.#empty(space);
  }

  // Objects

  get population(): number {
    return this.#population;
  }

  /** Leaves one object that is never freed out of the population, and so out of the limit. */
  exempt(): void {
    this.#population--;
  }

  /** One more than the highest {@linkcode indexOf} in use. */
  get extent(): number {
    return indexOf(this.#top);
  }

  /** Makes an untracked object with one pinned reference and `length` empty cells. */
  allocate(handle: GcObject, flags: number, length: number): Ref {
    if (this.#population >= this.#maxObjects) {
      throw new MemoryError(
        `the heap is full: it holds at most ${this.#maxObjects} objects. Release some, or collect`,
      );
    }
    if (this.#firstFree === 0 && this.#top === this.#words.length) this.#reallocate(this.#top);
    const order = orderFor(length);
    const start = this.#pool.take(order);
    const words = this.#words;
    let ref = this.#firstFree;
    if (ref !== 0) {
      this.#firstFree = words[ref + NEXT]!;
    } else {
      ref = this.#top;
      this.#top += WORDS;
    }
    words[ref + REFCOUNT] = 1;
    words[ref + PINS] = 1;
    words[ref + FLAGS] = flags | order << ORDER_SHIFT;
    words[ref + START] = start;
    words[ref + LENGTH] = length;
    const { cells } = this.#pool;
    for (let i = 0; i < length; i++) cells[start + i] = 0;
    this.#handles[indexOf(ref)] = handle;
    this.#population++;
    return ref;
  }

  /** Takes back an object that is in no space. */
  free(ref: Ref): void {
    const words = this.#words;
    this.#pool.giveBack(words[ref + START]!, this.#order(ref));
    words[ref + FLAGS] = 0;
    words[ref + NEXT] = this.#firstFree;
    this.#firstFree = ref;
    this.#handles[indexOf(ref)] = undefined;
    this.#population--;
  }

  handle(ref: Ref): GcObject {
    return this.#handles[indexOf(ref)]!;
  }

  /** False once the object is dying or freed, also when another has taken its address. */
  isAlive(ref: Ref, handle: GcObject): boolean {
    return this.#handles[indexOf(ref)] === handle && this.#words[ref + REFCOUNT]! > 0;
  }

  /** Every object that is not yet freed, tracked or not, by address. */
  all(): Ref[] {
    const refs: Ref[] = [];
    for (let ref = FIRST_OBJECT; ref < this.#top; ref += WORDS) {
      if (this.#handles[indexOf(ref)] !== undefined) refs.push(ref);
    }
    return refs;
  }

  // Headers

  refcount(ref: Ref): number {
    return this.#words[ref + REFCOUNT]!;
  }

  addReferences(ref: Ref, change: number): number {
    return this.#words[ref + REFCOUNT]! += change;
  }

  /** How many of the references belong to the program or to host objects, not to cells. */
  pins(ref: Ref): number {
    return this.#words[ref + PINS]!;
  }

  addPins(ref: Ref, change: number): void {
    this.#words[ref + PINS]! += change;
  }

  /** A word for an analysis to count in, so that it never disturbs the true count. */
  scratch(ref: Ref): number {
    return this.#words[ref + SCRATCH]!;
  }

  setScratch(ref: Ref, value: number): void {
    this.#words[ref + SCRATCH] = value;
  }

  flags(ref: Ref): number {
    return this.#words[ref + FLAGS]!;
  }

  hasAny(ref: Ref, flags: number): boolean {
    return (this.#words[ref + FLAGS]! & flags) !== 0;
  }

  raise(ref: Ref, flags: number): void {
    this.#words[ref + FLAGS]! |= flags;
  }

  lower(ref: Ref, flags: number): void {
    this.#words[ref + FLAGS]! &= ~flags;
  }

  // Cells

  length(ref: Ref): number {
    return this.#words[ref + LENGTH]!;
  }

  cell(ref: Ref, index: number): number {
    return this.#pool.cells[this.#words[ref + START]! + index]!;
  }

  setCell(ref: Ref, index: number, cell: number): void {
    this.#pool.cells[this.#words[ref + START]! + index] = cell;
  }

  /** The cell that a traversal of the object visits at this step. */
  edge(ref: Ref, step: number): number {
    if (this.hasAny(ref, BACKWARD)) return this.cell(ref, this.length(ref) - 1 - step);
    return this.cell(ref, this.hasAny(ref, VALUE_FIRST) ? step ^ 1 : step);
  }

  /** Moves the cells from `from` to the end, so that they start at `to`. */
  shiftCells(ref: Ref, from: number, to: number): void {
    const start = this.#words[ref + START]!;
    const count = this.length(ref) - Math.max(from, to);
    this.#pool.cells.copyWithin(start + to, start + from, start + from + count);
  }

  /** Keeps the cells that still fit. New ones are empty. */
  resize(ref: Ref, length: number): void {
    const capacity = capacityOf(this.#order(ref));
    const kept = Math.min(this.length(ref), length);
    if (length > capacity || (capacity > 8 && length < capacity >> 2)) {
      const [start, order] = [this.#words[ref + START]!, this.#order(ref)];
      this.#moveCells(ref, kept, orderFor(length), this.#pool);
      this.#pool.giveBack(start, order);
    }
    for (let i = kept; i < length; i++) this.setCell(ref, i, 0);
    this.#words[ref + LENGTH] = length;
  }

  // Spaces

  newSpace(): Space {
    if (this.#lastSpace + WORDS === FIRST_OBJECT) throw new RangeError("no space is left");
    return this.#lastSpace += WORDS;
  }

  spaces(): Space[] {
    return Array.from({ length: this.#lastSpace / WORDS }, (_, i) => YOUNG + i * WORDS);
  }

  spaceOf(ref: Ref): Space {
    return this.#words[ref + FLAGS]! & SPACE_BITS;
  }

  size(space: Space): number {
    return this.#words[space + LENGTH]!;
  }

  /** The next of a space is its first member, and the next of its last member is the space. */
  next(ref: Ref | Space): Ref {
    return this.#words[ref + NEXT]!;
  }

  previous(ref: Ref | Space): Ref {
    return this.#words[ref + PREVIOUS]!;
  }

  /** The members in order; with `flags`, those that have any of them. */
  members(space: Space, flags = -1): Ref[] {
    const refs: Ref[] = [];
    for (let ref = this.next(space); ref !== space; ref = this.next(ref)) {
      if (this.hasAny(ref, flags)) refs.push(ref);
    }
    return refs;
  }

  /** Puts an untracked object at the end of a space. */
  append(ref: Ref, space: Space): void {
    const words = this.#words;
    const last = words[space + PREVIOUS]!;
    words[last + NEXT] = ref;
    words[ref + PREVIOUS] = last;
    words[ref + NEXT] = space;
    words[space + PREVIOUS] = ref;
    words[space + LENGTH]!++;
    words[ref + FLAGS]! |= space;
  }

  untrack(ref: Ref): void {
    const space = this.spaceOf(ref);
    if (space === UNTRACKED) return;
    const words = this.#words;
    const previous = words[ref + PREVIOUS]!;
    const next = words[ref + NEXT]!;
    words[previous + NEXT] = next;
    words[next + PREVIOUS] = previous;
    words[space + LENGTH]!--;
    words[ref + FLAGS]! ^= space;
  }

  move(ref: Ref, space: Space): void {
    this.untrack(ref);
    this.append(ref, space);
  }

  /** Moves all of `from` to the end of `into`. */
  merge(from: Space, into: Space): void {
    for (let ref = this.next(from); ref !== from; ref = this.next(ref)) this.relabel(ref, into);
    this.splice(from, into);
  }

  /** Half of a merge, for a caller that walks the members anyway and relabels each. */
  splice(from: Space, into: Space): void {
    if (this.size(from) === 0) return;
    const words = this.#words;
    const first = this.next(from);
    const last = this.previous(from);
    words[this.previous(into) + NEXT] = first;
    words[first + PREVIOUS] = this.previous(into);
    words[last + NEXT] = into;
    words[into + PREVIOUS] = last;
    words[into + LENGTH]! += this.size(from);
    this.#empty(from);
  }

  /** The other half of a merge: changes what {@linkcode spaceOf} says, and no link. */
  relabel(ref: Ref, space: Space): void {
    this.#words[ref + FLAGS] = this.flags(ref) & ~SPACE_BITS | space;
  }

  // Memory

  /** Gives back storage that is mostly free. Addresses stay as they are. */
  trim(): void {
    if (this.#top > 8 * INITIAL_WORDS && this.#population < this.extent / 2) this.#trimHeaders();
    if (this.#pool.isMostlyFree) {
      const pool = new CellPool(this.#pool.used);
      for (const ref of this.all()) this.#moveCells(ref, this.length(ref), this.#order(ref), pool);
      this.#pool = pool;
    }
  }

  #trimHeaders(): void {
    const isFree = (ref: Ref) => this.#handles[indexOf(ref)] === undefined;
    while (this.#top > FIRST_OBJECT && isFree(this.#top - WORDS)) this.#top -= WORDS;
    this.#handles.length = this.extent;
    if (this.#top < this.#words.length / 3) this.#reallocate(this.#top);
    // Lowest address first, so that new objects are neighbours and the top drains.
    this.#firstFree = 0;
    for (let ref = this.#top - WORDS; ref >= FIRST_OBJECT; ref -= WORDS) {
      if (!isFree(ref)) continue;
      this.#words[ref + NEXT] = this.#firstFree;
      this.#firstFree = ref;
    }
  }

  #reallocate(usedWords: number): void {
    const words = new Int32Array(Math.ceil(usedWords * 1.5 / WORDS) * WORDS + INITIAL_WORDS);
    words.set(this.#words.subarray(0, usedWords));
    this.#words = words;
  }

  #moveCells(ref: Ref, count: number, order: number, pool: CellPool): void {
    const start = pool.take(order);
    for (let i = 0; i < count; i++) pool.cells[start + i] = this.cell(ref, i);
    this.#words[ref + START] = start;
    this.#words[ref + FLAGS] = this.flags(ref) & ~ORDER_BITS | order << ORDER_SHIFT;
  }

  #order(ref: Ref): number {
    return (this.flags(ref) & ORDER_BITS) >> ORDER_SHIFT;
  }

  #empty(space: Space): void {
    this.#words[space + PREVIOUS] = this.#words[space + NEXT] = space;
    this.#words[space + LENGTH] = 0;
  }
}
