import { MemoryError } from "../errors.ts";
import type { GcObject } from "../objects/gc_object.ts";
import { capacityOf, CellPool, orderFor } from "./cell_pool.ts";
import * as Flag from "./flags.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";

/** An object's address: where its header starts. It is reused once the object is freed. */
export type Ref = number;
/** An ordered set of tracked objects: the address of the sentinel of a circular list. */
export type Space = number;

const { REFCOUNT, PINS, SCRATCH, FLAGS, PREVIOUS, NEXT, START, LENGTH, WORDS } = HEADER;
const { SPACE_BITS, ORDER_SHIFT, ORDER_BITS } = FLAG_FIELDS;
const { BACKWARD, CLEARED, DROPPED, ONCE_RELEASED, VALUE_FIRST } = Flag;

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
  /** Only this folder reads these three. Growing replaces them, so no user code may run meanwhile. */
  words: Int32Array = new Int32Array(INITIAL_WORDS);
  pool: CellPool = new CellPool();
  /** By {@linkcode indexOf}, for a survey: the references tallied to the object, or its group. */
  notes: Int32Array = new Int32Array(0);
  readonly #handles: (GcObject | undefined)[] = Array.from({ length: indexOf(FIRST_OBJECT) });
  readonly #maxObjects: number;
  #top = FIRST_OBJECT;
  #firstFree = 0;
  #population = 0;
  #freedSinceTrim = 0;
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
    if (this.#top === this.words.length || this.#population >= this.#maxObjects) this.#makeRoom();
    const order = orderFor(length);
    const start = this.pool.take(order);
    const { words } = this;
    let ref = this.#firstFree;
    if (ref !== 0) {
      this.#firstFree = words[ref + NEXT]!;
    } else {
      ref = this.#top;
      this.#top += WORDS;
    }
    words[ref + REFCOUNT] = 1;
    words[ref + PINS] = 1;
    words[ref + FLAGS] = flags | DROPPED | order << ORDER_SHIFT;
    words[ref + START] = start;
    words[ref + LENGTH] = length;
    const { cells } = this.pool;
    for (let i = 0; i < length; i++) cells[start + i] = 0;
    this.#handles[ref >> 3] = handle;
    this.#population++;
    return ref;
  }

  /** Takes back an object that is in no space. */
  free(ref: Ref): void {
    const { words } = this;
    this.pool.giveBack(words[ref + START]!, this.#order(ref));
    words[ref + FLAGS] = 0;
    words[ref + NEXT] = this.#firstFree;
    this.#firstFree = ref;
    this.#handles[ref >> 3] = undefined;
    this.#population--;
    this.#freedSinceTrim++;
  }

  /** Takes back every member of a space. They are reused in order, so neighbours stay neighbours. */
  freeAll(space: Space): void {
    if (this.size(space) === 0) return;
    const { words, pool } = this;
    const handles = this.#handles;
    for (let ref = words[space + PREVIOUS]!; ref !== space; ref = words[ref + PREVIOUS]!) {
      pool.giveBack(words[ref + START]!, (words[ref + FLAGS]! & ORDER_BITS) >> ORDER_SHIFT);
      words[ref + FLAGS] = 0;
      handles[ref >> 3] = undefined;
    }
    words[this.previous(space) + NEXT] = this.#firstFree;
    this.#firstFree = this.next(space);
    this.#population -= this.size(space);
    this.#freedSinceTrim += this.size(space);
    this.#empty(space);
  }

  handle(ref: Ref): GcObject {
    return this.#handles[ref >> 3]!;
  }

  /** False once the object is dying or freed, also when another has taken its address. */
  isAlive(ref: Ref, handle: GcObject): boolean {
    return this.#handles[ref >> 3] === handle && this.words[ref + REFCOUNT]! > 0;
  }

  /** Every object that is not yet freed, tracked or not, by address. */
  all(): Ref[] {
    const refs: Ref[] = [];
    for (let ref = FIRST_OBJECT; ref < this.#top; ref += WORDS) {
      if (this.#handles[ref >> 3] !== undefined) refs.push(ref);
    }
    return refs;
  }

  // Headers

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

  /** Adds a reference that the program owns. */
  pin(ref: Ref): void {
    const { words } = this;
    words[ref + PINS]!++;
    words[ref + REFCOUNT]!++;
    words[ref + FLAGS]! &= ~CLEARED;
  }

  /** Drops a reference that the program owns. Returns the count left, or -1 if it owns none. */
  unpin(ref: Ref, handle: GcObject): number {
    const { words } = this;
    if (this.#handles[ref >> 3] !== handle || words[ref + PINS] === 0) return -1;
    words[ref + PINS]!--;
    words[ref + FLAGS]! |= ONCE_RELEASED | DROPPED;
    return --words[ref + REFCOUNT]!;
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

  // Cells

  length(ref: Ref): number {
    return this.words[ref + LENGTH]!;
  }

  cell(ref: Ref, index: number): number {
    return this.pool.cells[this.words[ref + START]! + index]!;
  }

  setCell(ref: Ref, index: number, cell: number): void {
    this.pool.cells[this.words[ref + START]! + index] = cell;
  }

  /** Returns the cell that was there. */
  swapCell(ref: Ref, index: number, cell: number): number {
    const { cells } = this.pool;
    const at = this.words[ref + START]! + index;
    const old = cells[at]!;
    cells[at] = cell;
    return old;
  }

  /** The cell that a traversal of the object visits at this step. */
  edge(ref: Ref, step: number): number {
    if (this.hasAny(ref, BACKWARD)) return this.cell(ref, this.length(ref) - 1 - step);
    return this.cell(ref, this.hasAny(ref, VALUE_FIRST) ? step ^ 1 : step);
  }

  /** Moves the cells from `from` to the end, so that they start at `to`. */
  shiftCells(ref: Ref, from: number, to: number): void {
    const start = this.words[ref + START]!;
    const count = this.length(ref) - Math.max(from, to);
    this.pool.cells.copyWithin(start + to, start + from, start + from + count);
  }

  /** Keeps the cells that still fit. New ones are empty. */
  resize(ref: Ref, length: number): void {
    const capacity = capacityOf(this.#order(ref));
    const kept = Math.min(this.length(ref), length);
    if (length > capacity || (capacity > 8 && length < capacity >> 2)) {
      const [start, order] = [this.words[ref + START]!, this.#order(ref)];
      this.#moveCells(ref, kept, orderFor(length), this.pool);
      this.pool.giveBack(start, order);
    }
    for (let i = kept; i < length; i++) this.setCell(ref, i, 0);
    this.words[ref + LENGTH] = length;
  }

  // Spaces

  newSpace(): Space {
    if (this.#lastSpace + WORDS === FIRST_OBJECT) throw new RangeError("no space is left");
    return this.#lastSpace += WORDS;
  }

  spaces(): Space[] {
    return Array.from({ length: this.#lastSpace / WORDS }, (_, i) => YOUNG + i * WORDS);
  }

  /** How many objects are in any space. */
  get tracked(): number {
    let count = 0;
    for (let space = YOUNG; space <= this.#lastSpace; space += WORDS) count += this.size(space);
    return count;
  }

  spaceOf(ref: Ref): Space {
    return this.words[ref + FLAGS]! & SPACE_BITS;
  }

  size(space: Space): number {
    return this.words[space + LENGTH]!;
  }

  /** The next of a space is its first member, and the next of its last member is the space. */
  next(ref: Ref | Space): Ref {
    return this.words[ref + NEXT]!;
  }

  previous(ref: Ref | Space): Ref {
    return this.words[ref + PREVIOUS]!;
  }

  /** The members in order; with `flags`, those that have any of them. */
  members(space: Space, flags = -1): Ref[] {
    const refs: Ref[] = [];
    const { words } = this;
    for (let ref = words[space + NEXT]!; ref !== space; ref = words[ref + NEXT]!) {
      if (words[ref + FLAGS]! & flags) refs.push(ref);
    }
    return refs;
  }

  /** Puts an untracked object at the end of a space. */
  append(ref: Ref, space: Space): void {
    const { words } = this;
    const last = words[space + PREVIOUS]!;
    words[last + NEXT] = ref;
    words[ref + PREVIOUS] = last;
    words[ref + NEXT] = space;
    words[space + PREVIOUS] = ref;
    words[space + LENGTH]!++;
    words[ref + FLAGS]! |= space;
  }

  untrack(ref: Ref): void {
    const { words } = this;
    const space = words[ref + FLAGS]! & SPACE_BITS;
    if (space === 0) return;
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
    if (this.size(from) > 0) this.spliceRun(from, this.next(from), from, this.size(from), into);
  }

  /** Like {@linkcode splice}, for the `count` members from `first` up to but not including `end`. */
  spliceRun(from: Space, first: Ref, end: Ref, count: number, into: Space): void {
    const { words } = this;
    const before = words[first + PREVIOUS]!;
    const last = words[end + PREVIOUS]!;
    words[before + NEXT] = end;
    words[end + PREVIOUS] = before;
    words[from + LENGTH]! -= count;
    const tail = words[into + PREVIOUS]!;
    words[tail + NEXT] = first;
    words[first + PREVIOUS] = tail;
    words[last + NEXT] = into;
    words[into + PREVIOUS] = last;
    words[into + LENGTH]! += count;
  }

  /** The other half of a merge: changes what {@linkcode spaceOf} says, and no link. */
  relabel(ref: Ref, space: Space): void {
    this.words[ref + FLAGS] = this.flags(ref) & ~SPACE_BITS | space;
  }

  // Memory

  /** From now on `notes` grows with the headers, so that no collection has to allocate it. */
  keepNotes(): void {
    const notes = new Int32Array(indexOf(this.words.length));
    notes.set(this.notes.subarray(0, notes.length));
    this.notes = notes;
  }

  /** Gives back storage that is mostly free. Addresses stay as they are. */
  trim(): void {
    const isSparse = this.#top > 8 * INITIAL_WORDS && this.#population < this.extent / 2;
    // One old object at the top must not make every later collection walk the gap beneath it.
    const hasChanged = this.#freedSinceTrim > this.extent / 8 || this.#handles.at(-1) === undefined;
    if (isSparse && hasChanged) this.#trimHeaders();
    if (this.pool.isMostlyFree) {
      const pool = new CellPool(this.pool.used);
      for (const ref of this.all()) this.#moveCells(ref, this.length(ref), this.#order(ref), pool);
      this.pool = pool;
    }
  }

  #makeRoom(): void {
    if (this.#population >= this.#maxObjects) {
      throw new MemoryError(
        `the heap is full: it holds at most ${this.#maxObjects} objects. Release some, or collect`,
      );
    }
    this.#reallocate(this.#top);
  }

  #trimHeaders(): void {
    this.#freedSinceTrim = 0;
    const isFree = (ref: Ref) => this.#handles[ref >> 3] === undefined;
    while (this.#top > FIRST_OBJECT && isFree(this.#top - WORDS)) this.#top -= WORDS;
    this.#handles.length = this.extent;
    if (this.#top < this.words.length / 3) this.#reallocate(this.#top);
    // Lowest address first, so that new objects are neighbours and the top drains.
    this.#firstFree = 0;
    for (let ref = this.#top - WORDS; ref >= FIRST_OBJECT; ref -= WORDS) {
      if (!isFree(ref)) continue;
      this.words[ref + NEXT] = this.#firstFree;
      this.#firstFree = ref;
    }
  }

  #reallocate(usedWords: number): void {
    const words = new Int32Array(Math.ceil(usedWords * 1.5 / WORDS) * WORDS + INITIAL_WORDS);
    words.set(this.words.subarray(0, usedWords));
    this.words = words;
    if (this.notes.length > 0) this.keepNotes();
  }

  #moveCells(ref: Ref, count: number, order: number, pool: CellPool): void {
    const start = pool.take(order);
    for (let i = 0; i < count; i++) pool.cells[start + i] = this.cell(ref, i);
    this.words[ref + START] = start;
    this.words[ref + FLAGS] = this.flags(ref) & ~ORDER_BITS | order << ORDER_SHIFT;
  }

  #order(ref: Ref): number {
    return (this.flags(ref) & ORDER_BITS) >> ORDER_SHIFT;
  }

  #empty(space: Space): void {
    this.words[space + PREVIOUS] = this.words[space + NEXT] = space;
    this.words[space + LENGTH] = 0;
  }
}
