import { HOST } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { IntStack } from "../storage/int_stack.ts";
import { UNTRACKED } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";

/** Adds a host's edges to its cells. Returns how many cells it had, or -1 if it has died. */
export type HostLoader = (ref: Ref) => number;

/** Does something with an object's cells, from `from` up to but not including `to`. */
export type CellReader = (ref: Ref, from: number, to: number) => void;

const PIECE = 256;

/** Objects whose references are still to be read. A large one is read across several steps. */
export class Frontier {
  readonly refs: IntStack = new IntStack();
  readonly #store: Store;
  readonly #loadHost: HostLoader;
  readonly #read: CellReader;
  /** Each large object that has been begun, and then how many of its cells are left. */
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

  /** Reads until the frontier is empty or the budget is spent. Returns what is left of that. */
  follow(budget: number): number {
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
   * Last cells first: deleting moves cells down, and so never past where the reading has got to.
   */
  #readPiece(ref: Ref, cellsLeft: number): number {
    const store = this.#store;
    // It may have shrunk, or been freed, since it was reached.
    const to = store.spaceOf(ref) === UNTRACKED ? 0 : Math.min(cellsLeft, store.length(ref));
    const from = Math.max(0, to - PIECE);
    this.#read(ref, from, to);
    if (from > 0) {
      this.#begun.push(ref);
      this.#begun.push(from);
    }
    return to - from;
  }

  /** A `traverse` cannot be cut short. */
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
