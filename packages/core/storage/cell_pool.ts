import { GrowableWords } from "./growable_words.ts";
import { MemoryError } from "./memory_error.ts";

const INITIAL_CELLS = 256;
const MAX_CELLS = 2 ** 30;

/** How many cells a block of this order (its size class) holds: 0, 1, 2, 4, 8 and so on. */
export function capacityOf(order: number): number {
  return (1 << order) >>> 1;
}

/** The order of the smallest block that holds `length` cells. */
export function orderFor(length: number): number {
  return length === 0 ? 0 : 33 - Math.clz32(length - 1);
}

/** Blocks of 32-bit cells in one array, with a free list for each size. */
export class CellPool {
  declare cells: Int32Array;
  /** Position 0 is never handed out, so 0 can end a free list. */
  #top = 1;
  #used = 0;
  readonly #owner = new GrowableWords();
  readonly #freeBlocks = new Int32Array(32);

  constructor(expectedCells = 0) {
    this.cells = this.#owner.resize(new Int32Array(0), 0, expectedCells + INITIAL_CELLS);
  }

  /** The cells in blocks that are handed out. */
  get used(): number {
    return this.#used;
  }

  get isMostlyFree(): boolean {
    return this.#top > 4 * INITIAL_CELLS && this.#used < this.#top / 3;
  }

  /** Returns where the block starts. Its contents are arbitrary. */
  allocate(order: number): number {
    if (order === 0) return 0;
    let start = this.#freeBlocks[order]!;
    if (start !== 0) this.#freeBlocks[order] = this.cells[start]!;
    else start = this.#extend(1 << order - 1);
    this.#used += 1 << order - 1;
    return start;
  }

  /** Grows a block in place, which works only for the last block. Returns whether it did. */
  enlarge(start: number, order: number, newOrder: number): boolean {
    if (order === 0 || start + capacityOf(order) !== this.#top) return false;
    // Reusing a free block is better, or lists that grow and die in turn would each take new cells.
    if (this.#freeBlocks[newOrder] !== 0) return false;
    const added = capacityOf(newOrder) - capacityOf(order);
    if (this.#top + added > this.cells.length) this.#grow(this.#top + added);
    this.#top += added;
    this.#used += added;
    return true;
  }

  free(start: number, order: number): void {
    if (order === 0) return;
    this.cells[start] = this.#freeBlocks[order]!;
    this.#freeBlocks[order] = start;
    this.#used -= 1 << order - 1;
  }

  #extend(size: number): number {
    const start = this.#top;
    if (start + size > this.cells.length) this.#grow(start + size);
    this.#top += size;
    return start;
  }

  #grow(needed: number): void {
    if (needed > MAX_CELLS) {
      throw new MemoryError(`the heap's containers are full: they hold at most ${MAX_CELLS} items`);
    }
    const length = Math.min(MAX_CELLS, Math.ceil(needed * 1.5));
    this.cells = this.#owner.resize(this.cells, this.#top, length);
  }
}
