import { NEVER } from "../lifetime/heap_state.ts";
import { SPARED, UNREACHED, WATCHED } from "../storage/flags.ts";
import { indexOf, type Ref } from "../storage/headers.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { chainCells, Sweep } from "../storage/sweeps.ts";
import { Frontier, type HostLoader } from "./frontier.ts";

/**
 * Sorts the unreached into groups, each being what one of them reaches and no earlier group has. So
 * no cycle spans two groups, and no group refers to a later one.
 */
export class Grouping {
  readonly #store: Store;
  readonly #sweep: Sweep;
  readonly #frontier: Frontier;
  /** The groups are one chain through the notes. The first of each has its link negated. */
  #last: Ref = 0;

  constructor(store: Store, loadHost: HostLoader, spaces: readonly Space[]) {
    this.#store = store;
    this.#sweep = new Sweep(store, spaces);
    this.#frontier = new Frontier(store, loadHost, (ref, from, to) => {
      this.#last = chainCells(store, this.#last, this.#frontier.refs, ref, from, to);
    });
  }

  get isDone(): boolean {
    return this.#sweep.isDone && this.#frontier.isEmpty;
  }

  get isEmpty(): boolean {
    return this.#last === 0;
  }

  /** Returns what is left of the budget. */
  advance(budget: number): number {
    const sweep = this.#sweep;
    const frontier = this.#frontier;
    while ((budget = frontier.follow(budget)) > 0 && !sweep.isDone) {
      sweep.budget = budget;
      const first = sweep.next(UNREACHED);
      budget = sweep.budget;
      if (first === 0) continue;
      this.#store.lower(first, UNREACHED | WATCHED | SPARED);
      this.#store.notes[indexOf(first)] = -this.#last;
      frontier.refs.push(this.#last = first);
    }
    return budget;
  }

  /** Moves all the unreached into a space, grouped or not. */
  takeAll(into: Space): void {
    const sweep = this.#sweep;
    this.take(into, NEVER);
    sweep.budget = NEVER;
    for (let ref = sweep.next(UNREACHED); ref !== 0; ref = sweep.next(UNREACHED)) {
      this.#store.lower(ref, UNREACHED | WATCHED | SPARED);
      this.#store.move(ref, into);
      this.#store.work++;
    }
  }

  /** Moves whole groups into a space, last first, since nothing that is left refers to those. */
  take(into: Space, budget: number): void {
    const store = this.#store;
    for (let link = 0; this.#last !== 0 && (budget > 0 || link > 0); this.#last = Math.abs(link)) {
      const ref = this.#last;
      link = store.notes[indexOf(ref)]!;
      store.work++;
      budget--;
      // It may have been freed or untracked since.
      if (!this.#sweep.has(ref)) continue;
      budget -= store.length(ref);
      store.move(ref, into);
    }
  }
}
