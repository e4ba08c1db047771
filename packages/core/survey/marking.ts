import { UNREACHED, WATCHED } from "../storage/flags.ts";
import { IntStack } from "../storage/int_stack.ts";
import type { Store } from "../storage/store.ts";
import { GLANCES, isRoot, markRoots, reachCells, Sweep } from "../storage/sweeps.ts";
import { Frontier, type HostLoader } from "./frontier.ts";

/**
 * Follows references from the objects that a tally shows to be held from outside. The program runs
 * meanwhile and may move a root to an object that the sweep has passed, so the write barrier logs
 * those that gain a reference. Such an object is a root only if it is still held when it is looked
 * at. A touch alone proves nothing, since a weakref or a listing lets the program touch garbage.
 */
export class Marking {
  readonly #store: Store;
  readonly #sweep: Sweep;
  readonly #frontier: Frontier;
  readonly #arePinsRoots: () => boolean;
  /** The watched objects that have gained a reference. */
  readonly #barrierLog = new IntStack();
  /** The program may fill the log faster than it is read, so only this many entries are read. */
  #entriesLeft: number;

  constructor(store: Store, loadHost: HostLoader, members: number, arePinsRoots: () => boolean) {
    const sweep = this.#sweep = new Sweep(store, []);
    this.#store = store;
    this.#arePinsRoots = arePinsRoots;
    this.#frontier = new Frontier(store, loadHost, (ref, from, to) => {
      reachCells(store, sweep, this.#frontier.refs, ref, from, to);
    });
    this.#entriesLeft = 2 * members;
    store.stirred = this.#barrierLog;
  }

  /** Then the unreached include all that has been garbage, unchanged, since the tally began. */
  get isDone(): boolean {
    return this.#sweep.isDone && this.#frontier.isEmpty && !this.#hasEntries();
  }

  /** Returns what is left of the budget. */
  advance(budget: number): number {
    const sweep = this.#sweep;
    const frontier = this.#frontier;
    while (budget > 0 && !this.isDone) {
      if (!frontier.isEmpty) budget = frontier.follow(budget);
      else if (sweep.isDone) budget = this.#readLog(budget);
      else {
        sweep.budget = budget;
        markRoots(this.#store, sweep, frontier.refs, this.#arePinsRoots());
        budget = sweep.budget;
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
      if (--this.#entriesLeft % GLANCES === 0) budget--;
      const ref = this.#barrierLog.pop();
      if (!store.hasAny(ref, UNREACHED)) continue;
      if (isRoot(store, ref, pinsAreRoots)) {
        store.lower(ref, UNREACHED);
        this.#frontier.refs.push(ref);
      } else store.raise(ref, WATCHED);
    }
    return budget;
  }
}
