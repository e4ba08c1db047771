import { HOST } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { IntStack } from "../storage/int_stack.ts";
import { UNTRACKED } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";

/**
 * Adds the references that a hand-written host reports to its cells. Returns how many cells it had
 * before, or -1 if it has died.
 */
export type HostLoader = (ref: Ref) => number;

/** Does something with an object's cells, from `from` up to but not including `to`. */
export type CellReader = (ref: Ref, from: number, to: number) => void;

const CELLS_PER_STEP = 256;

/** The objects whose references are still to be read. A large one is read over several steps. */
export class Worklist {
  readonly refs: IntStack = new IntStack();
  readonly #store: Store;
  readonly #loadHost: HostLoader;
  readonly #read: CellReader;
  /** Pairs of a large object that is partly read, and how many of its cells are left. */
  readonly #begun = new IntStack();

  constructor(store: Store, loadHost: HostLoader, read: CellReader) {
    this.#store = store;
    this.#loadHost = loadHost;
    this.#read = read;
  }

  get isEmpty(): boolean {
    return this.#begun.length + this.refs.length === 0;
  }

  clear(): void {
    this.#begun.length = this.refs.length = 0;
  }

  /** Reads until the worklist is empty or the budget is spent. Returns what is left of that. */
  drain(budget: number): number {
    const { refs } = this;
    const store = this.#store;
    while (budget > 0 && !this.isEmpty) {
      if (refs.length === 0) {
        const cellsLeft = this.#begun.pop();
        budget -= this.#readPiece(this.#begun.pop(), cellsLeft);
        continue;
      }
      const ref = refs.pop();
      const isHost = store.hasAny(ref, HOST);
      budget -= 1 + (isHost ? this.#readHost(ref) : this.#readPiece(ref, store.length(ref)));
    }
    return budget;
  }

  /**
   * Reads from the last cell down. A deletion moves cells down too, so it can make this read a cell
   * twice, but never skip one.
   */
  #readPiece(ref: Ref, cellsLeft: number): number {
    const store = this.#store;
    // The object may have shrunk, or been freed, since it was put on the worklist.
    const to = store.spaceOf(ref) === UNTRACKED ? 0 : Math.min(cellsLeft, store.length(ref));
    const from = Math.max(0, to - CELLS_PER_STEP);
    this.#read(ref, from, to);
    if (from > 0) {
      this.#begun.push(ref);
      this.#begun.push(from);
    }
    return to - from;
  }

  /** A host is read whole, since its `traverse` cannot be paused. */
  #readHost(ref: Ref): number {
    const store = this.#store;
    const fields = this.#loadHost(ref);
    if (fields < 0) return 0;
    const length = store.length(ref);
    this.#read(ref, 0, length);
    store.resize(ref, fields);
    return length;
  }
}
