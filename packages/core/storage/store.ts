import { capacityOf, CellPool, orderFor } from "./cell_pool.ts";
import * as Flag from "./flags.ts";
import { GrowableWords } from "./growable_words.ts";
import { indexOf, INITIAL_WORDS, type Ref } from "./headers.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import { MemoryError } from "./memory_error.ts";
import { PagedArray } from "./paged_array.ts";
import { FIRST_OBJECT, type Space, SpaceLists } from "./spaces.ts";

const { REFCOUNT, PINS, FLAGS, PREVIOUS, NEXT, START, LENGTH, WORDS } = HEADER;
const { ORDER_SHIFT, ORDER_BITS } = FLAG_FIELDS;
const { BACKWARD, DECREMENTED, VALUE_FIRST } = Flag;
const RELEASED = Flag.ONCE_RELEASED | DECREMENTED;

/**
 * Allocates and frees the objects' headers and cells. Only `storage/` knows how those are laid out.
 * The store holds data, and enforces no rule of ownership. A handle is the JS object that stands
 * for a heap object in the user's program.
 */
export class Store<Handle = unknown> extends SpaceLists {
  pool: CellPool = new CellPool();
  /**
   * One word for each object, by {@linkcode indexOf}, for the incremental pass. It holds the
   * object's internal count, and later its position on the component stack.
   */
  passData: Int32Array = new Int32Array(0);
  /** Each object's handle, by {@linkcode indexOf}. Only `storage/` reads it. */
  declare readonly handles: PagedArray<Handle>;
  readonly #wordsOwner = new GrowableWords();
  readonly #passDataOwner = new GrowableWords();
  readonly #maxObjects: number;
  #top = FIRST_OBJECT;
  #firstFree = 0;
  #objectCount = 0;
  #freedSinceTrim = 0;

  constructor(maxObjects: number) {
    super();
    this.#maxObjects = maxObjects;
    this.handles = new PagedArray();
    this.handles.reserve(this.indexLimit);
  }

  // Objects

  get objectCount(): number {
    return this.#objectCount;
  }

  /**
   * For `gc.garbage`, which is never freed, and counts neither as an object nor toward the limit.
   */
  excludeOneFromCount(): void {
    this.#objectCount--;
  }

  /** One more than the highest {@linkcode indexOf} in use. */
  get indexLimit(): number {
    return indexOf(this.#top);
  }

  /** Makes an untracked object with one pinned reference and `length` empty cells. */
  allocate(handle: Handle, flags: number, length: number): Ref {
    if (this.#top === this.words.length || this.#objectCount >= this.#maxObjects) this.#makeRoom();
    const order = orderFor(length);
    const start = this.pool.allocate(order);
    const { words } = this;
    let ref = this.#firstFree;
    if (ref !== 0) {
      this.#firstFree = words[ref + NEXT]!;
    } else {
      ref = this.#top;
      this.#top += WORDS;
      this.handles.reserve(this.#top >> 3);
    }
    words[ref + REFCOUNT] = 1;
    words[ref + PINS] = 1;
    words[ref + FLAGS] = flags | DECREMENTED | order << ORDER_SHIFT;
    words[ref + START] = start;
    words[ref + LENGTH] = length;
    const { cells } = this.pool;
    for (let i = 0; i < length; i++) cells[start + i] = 0;
    this.handles.set(ref >> 3, handle);
    this.#objectCount++;
    return ref;
  }

  /** Frees an object that is in no space. */
  free(ref: Ref): void {
    const { words } = this;
    this.pool.free(words[ref + START]!, this.#order(ref));
    words[ref + FLAGS] = 0;
    words[ref + NEXT] = this.#firstFree;
    this.#firstFree = ref;
    this.handles.set(ref >> 3, undefined);
    this.#objectCount--;
    this.#freedSinceTrim++;
  }

  /** Frees every member of a space. Their addresses are reused in order, which keeps locality. */
  freeAll(space: Space): void {
    if (this.size(space) === 0) return;
    const { words, pool } = this;
    const handles = this.handles;
    for (let ref = words[space + PREVIOUS]!; ref !== space; ref = words[ref + PREVIOUS]!) {
      pool.free(words[ref + START]!, (words[ref + FLAGS]! & ORDER_BITS) >> ORDER_SHIFT);
      words[ref + FLAGS] = 0;
      handles.set(ref >> 3, undefined);
    }
    words[this.previous(space) + NEXT] = this.#firstFree;
    this.#firstFree = this.next(space);
    this.#objectCount -= this.size(space);
    this.#freedSinceTrim += this.size(space);
    this.empty(space);
  }

  handle(ref: Ref): Handle {
    return this.handles.get(ref >> 3)!;
  }

  /** This is false once the object is dying or freed, even if another now has its address. */
  isAlive(ref: Ref, handle: Handle): boolean {
    return this.handles.holds(ref >> 3, handle) && this.words[ref + REFCOUNT]! > 0;
  }

  /**
   * Removes a pin, and returns the count that is left. If the object has no pin, or has any of the
   * flags in `unless`, this changes nothing and returns -1.
   */
  unpin(ref: Ref, handle: Handle, unless: number): number {
    if (!this.handles.holds(ref >> 3, handle)) return -1;
    const { words } = this;
    const pins = words[ref + PINS]!;
    const flags = words[ref + FLAGS]!;
    if (pins === 0 || flags & unless) return -1;
    words[ref + PINS] = pins - 1;
    words[ref + FLAGS] = flags | RELEASED;
    return --words[ref + REFCOUNT]!;
  }

  /** Every object that is not yet freed, tracked or not, by address. */
  all(): Ref[] {
    const refs: Ref[] = [];
    for (let ref = FIRST_OBJECT; ref < this.#top; ref += WORDS) {
      if (this.handles.get(ref >> 3) !== undefined) refs.push(ref);
    }
    return refs;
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

  /** The index of the first such cell, or -1. */
  findCell(ref: Ref, cell: number): number {
    const start = this.words[ref + START]!;
    return this.pool.cells.subarray(start, start + this.length(ref)).indexOf(cell);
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
      this.#changeBlock(ref, kept, orderFor(length));
    }
    for (let i = kept; i < length; i++) this.setCell(ref, i, 0);
    this.words[ref + LENGTH] = length;
  }

  // Memory

  /**
   * Makes `passData` grow with the headers from now on, so that no increment has to allocate it.
   */
  enablePassData(): void {
    const length = indexOf(this.words.length);
    this.passData = this.#passDataOwner.resize(
      this.passData,
      Math.min(this.passData.length, length),
      length,
    );
  }

  /** Shrinks the arrays that are mostly free. No object changes its address. */
  trim(): void {
    const isSparse = this.#top > 8 * INITIAL_WORDS && this.#objectCount < this.indexLimit / 2;
    // Trimming walks every address, so it waits until enough has been freed to be worth that.
    const hasChanged = this.#freedSinceTrim > this.indexLimit / 8 ||
      this.handles.get(this.indexLimit - 1) === undefined;
    if (isSparse && hasChanged) this.#trimHeaders();
    if (this.pool.isMostlyFree) {
      const pool = new CellPool(this.pool.used);
      for (const ref of this.all()) this.#moveCells(ref, this.length(ref), this.#order(ref), pool);
      this.pool = pool;
    }
  }

  #makeRoom(): void {
    if (this.#objectCount >= this.#maxObjects) {
      throw new MemoryError(
        `the heap is full: it holds at most ${this.#maxObjects} objects. Release some, or collect`,
      );
    }
    this.#reallocate(this.#top);
  }

  #trimHeaders(): void {
    this.#freedSinceTrim = 0;
    const isFree = (ref: Ref) => this.handles.get(ref >> 3) === undefined;
    while (this.#top > FIRST_OBJECT && isFree(this.#top - WORDS)) this.#top -= WORDS;
    this.handles.truncate(this.indexLimit);
    if (this.#top < this.words.length / 3) this.#reallocate(this.#top);
    // The free list starts at the lowest address, so that the top of the array empties over time.
    this.#firstFree = 0;
    for (let ref = this.#top - WORDS; ref >= FIRST_OBJECT; ref -= WORDS) {
      if (!isFree(ref)) continue;
      this.words[ref + NEXT] = this.#firstFree;
      this.#firstFree = ref;
    }
  }

  #reallocate(usedWords: number): void {
    const length = Math.ceil(usedWords * 1.5 / WORDS) * WORDS + INITIAL_WORDS;
    this.words = this.#wordsOwner.resize(this.words, usedWords, length);
    if (this.passData.length > 0) this.enablePassData();
  }

  #changeBlock(ref: Ref, kept: number, newOrder: number): void {
    const start = this.words[ref + START]!;
    const order = this.#order(ref);
    if (newOrder > order && this.pool.enlarge(start, order, newOrder)) {
      this.words[ref + FLAGS]! += newOrder - order << ORDER_SHIFT;
      return;
    }
    this.#moveCells(ref, kept, newOrder, this.pool);
    this.pool.free(start, order);
  }

  #moveCells(ref: Ref, count: number, order: number, pool: CellPool): void {
    const start = pool.allocate(order);
    const from = this.words[ref + START]!;
    const { cells } = this.pool;
    if (count > 64) pool.cells.set(cells.subarray(from, from + count), start);
    else for (let i = 0; i < count; i++) pool.cells[start + i] = cells[from + i]!;
    this.words[ref + START] = start;
    this.words[ref + FLAGS] = this.flags(ref) & ~ORDER_BITS | order << ORDER_SHIFT;
  }

  #order(ref: Ref): number {
    return (this.flags(ref) & ORDER_BITS) >> ORDER_SHIFT;
  }
}
