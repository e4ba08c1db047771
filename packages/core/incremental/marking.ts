import { NEEDS_BARRIER, UNMARKED } from "../storage/flags.ts";
import { IntStack } from "../storage/int_stack.ts";
import type { Store } from "../storage/store.ts";
import {
  FLAG_CHECKS_PER_UNIT,
  HeapCursor,
  isRoot,
  markCells,
  markRoots,
} from "../storage/heap_scans.ts";
import { type HostLoader, Worklist } from "./worklist.ts";

/**
 * The marking phase. A root is an object with more references than its internal count, and all that
 * a root reaches is marked.
 *
 * The program runs meanwhile, and may move a root to an object that the cursor has passed. So the
 * write barrier logs each such object that gains a reference, and marking checks it again. It
 * counts as a root only if it still has the extra reference then, because a weakref or a listing
 * lets the program touch garbage for a moment.
 */
export class Marking {
  readonly #store: Store;
  readonly #cursor: HeapCursor;
  readonly #worklist: Worklist;
  readonly #arePinsRoots: () => boolean;
  /** The unmarked objects that have gained a reference since the cursor passed them. */
  readonly #barrierLog = new IntStack();
  /** The program may fill the log faster than it is read, so only this many entries are read. */
  #entriesLeft: number;

  constructor(store: Store, loadHost: HostLoader, members: number, arePinsRoots: () => boolean) {
    const cursor = this.#cursor = new HeapCursor(store, []);
    this.#store = store;
    this.#arePinsRoots = arePinsRoots;
    this.#worklist = new Worklist(store, loadHost, (ref, from, to) => {
      markCells(store, cursor, this.#worklist.refs, ref, from, to);
    });
    this.#entriesLeft = 2 * members;
    store.writeBarrierLog = this.#barrierLog;
  }

  /** When marking is done, every object that has been garbage since counting began is unmarked. */
  get isDone(): boolean {
    return this.#cursor.isDone && this.#worklist.isEmpty && !this.#hasEntries();
  }

  /** Returns what is left of the budget. */
  advance(budget: number): number {
    const cursor = this.#cursor;
    const worklist = this.#worklist;
    while (budget > 0 && !this.isDone) {
      if (!worklist.isEmpty) budget = worklist.drain(budget);
      else if (cursor.isDone) budget = this.#readLog(budget);
      else {
        cursor.budget = budget;
        markRoots(this.#store, cursor, worklist.refs, this.#arePinsRoots());
        budget = cursor.budget;
      }
    }
    return budget;
  }

  #hasEntries(): boolean {
    return this.#barrierLog.length > 0 && this.#entriesLeft > 0;
  }

  /** Reads the newest entries first, because a root that moves is most likely at one of those. */
  #readLog(budget: number): number {
    const store = this.#store;
    const pinsAreRoots = this.#arePinsRoots();
    while (budget > 0 && this.#hasEntries()) {
      if (--this.#entriesLeft % FLAG_CHECKS_PER_UNIT === 0) budget--;
      const ref = this.#barrierLog.pop();
      if (!store.hasAny(ref, UNMARKED)) continue;
      if (isRoot(store, ref, pinsAreRoots)) {
        store.clearFlags(ref, UNMARKED | NEEDS_BARRIER);
        this.#worklist.refs.push(ref);
      } else store.setFlags(ref, NEEDS_BARRIER);
    }
    return budget;
  }
}
