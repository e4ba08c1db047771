import { SPARED, UNREACHED, WATCHED } from "../storage/flags.ts";
import { indexOf, type Ref } from "../storage/headers.ts";
import type { Store } from "../storage/store.ts";
import { markRoots, reachCells, Sweep } from "../storage/sweeps.ts";
import { Frontier, type HostLoader } from "./frontier.ts";

/**
 * Follows references from the objects that a tally shows to be held from outside. The program runs
 * meanwhile, and what it touches is most likely alive. But it can touch garbage too, through a
 * weakref or a listing, so an object gets the benefit of that doubt only once.
 */
export class Marking {
  readonly #store: Store;
  readonly #sweep: Sweep;
  readonly #frontier: Frontier;
  readonly #arePinsRoots: () => boolean;
  /** The watched objects that have gained a reference. */
  readonly #doubtful: Ref[] = [];
  /** How many of the doubtful are to be judged before any of them is followed. */
  #inBatch = 0;

  constructor(store: Store, loadHost: HostLoader, arePinsRoots: () => boolean) {
    const sweep = this.#sweep = new Sweep(store, []);
    this.#store = store;
    this.#arePinsRoots = arePinsRoots;
    this.#frontier = new Frontier(store, loadHost, (ref, from, to) => {
      reachCells(store, sweep, this.#frontier.refs, ref, from, to);
    });
    store.stirred = this.#doubtful;
  }

  /**
   * Then what is still unreached includes all that was garbage, untouched, when the tally began.
   */
  get isDone(): boolean {
    return this.#sweep.isDone && this.#frontier.isEmpty && this.#doubtful.length === 0;
  }

  /** Returns what is left of the budget. */
  advance(budget: number): number {
    const sweep = this.#sweep;
    const frontier = this.#frontier;
    const doubtful = this.#doubtful;
    while (budget > 0 && !this.isDone) {
      if (this.#inBatch > 0) budget = this.#judgeDoubtful(budget);
      else if (!frontier.isEmpty) budget = frontier.follow(budget);
      else if (sweep.isDone) this.#inBatch = doubtful.length;
      else {
        sweep.budget = budget;
        markRoots(this.#store, sweep, frontier.refs, this.#arePinsRoots());
        budget = sweep.budget;
      }
    }
    return budget;
  }

  /** In batches, so that the members of one dead structure do not take turns at sparing it. */
  #judgeDoubtful(budget: number): number {
    const store = this.#store;
    for (; this.#inBatch > 0 && budget > 0; this.#inBatch--, budget--) {
      const ref = this.#doubtful.pop()!;
      if (!store.hasAny(ref, UNREACHED)) continue;
      const isHeld = store.refcount(ref) > store.notes[indexOf(ref)]!;
      if (!isHeld && store.hasAny(ref, SPARED)) continue;
      store.lower(ref, UNREACHED | WATCHED);
      if (!isHeld) store.raise(ref, SPARED);
      this.#frontier.refs.push(ref);
    }
    return budget;
  }
}
