import { indexOf } from "../storage/headers.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { countCells, countMembers, HeapCursor } from "../storage/heap_scans.ts";
import { type HostLoader, Worklist } from "./worklist.ts";

/** Zeroing this many internal counts costs as much as reading one object. */
const WORDS_ZEROED_PER_UNIT = 32;

/**
 * The counting phase. Afterwards each member is unmarked, and its `passData` is its internal count:
 * the number of references to it from members.
 */
export class Counting {
  readonly #store: Store;
  readonly #cursor: HeapCursor;
  readonly #worklist: Worklist;
  /**
   * The counts below this index have been zeroed. All must be zero before any reference is added.
   */
  #zeroed = 0;

  constructor(store: Store, loadHost: HostLoader, spaces: readonly Space[]) {
    this.#store = store;
    this.#cursor = new HeapCursor(store, spaces);
    this.#worklist = new Worklist(store, loadHost, (ref, from, to) => {
      countCells(store, ref, from, to);
    });
  }

  get isDone(): boolean {
    return this.#cursor.isDone && this.#worklist.isEmpty;
  }

  /** Returns what is left of the budget. */
  advance(budget: number): number {
    const cursor = this.#cursor;
    const worklist = this.#worklist;
    budget = this.#zeroCounts(budget);
    while ((budget = worklist.drain(budget)) > 0 && !cursor.isDone) {
      cursor.budget = budget;
      const slow = countMembers(this.#store, cursor);
      if (slow !== 0) worklist.refs.push(slow);
      budget = cursor.budget;
    }
    return budget;
  }

  #zeroCounts(budget: number): number {
    const count = Math.min(
      indexOf(this.#cursor.end) - this.#zeroed,
      budget * WORDS_ZEROED_PER_UNIT,
    );
    if (count <= 0) return budget;
    this.#store.passData.fill(0, this.#zeroed, this.#zeroed += count);
    return budget - Math.ceil(count / WORDS_ZEROED_PER_UNIT);
  }
}
