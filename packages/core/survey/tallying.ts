import { indexOf } from "../storage/headers.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { Sweep, tallyCells, tallyMembers } from "../storage/sweeps.ts";
import { Frontier, type HostLoader } from "./frontier.ts";

/** Zeroing this many notes counts as reading one object. */
const NOTES_PER_READ = 32;

/** Afterwards each member is unreached, and its note counts the members' references to it. */
export class Tallying {
  readonly #store: Store;
  readonly #sweep: Sweep;
  readonly #frontier: Frontier;
  /** The notes below this index have been zeroed. All must be, before any reference is counted. */
  #zeroed = 0;

  constructor(store: Store, loadHost: HostLoader, spaces: readonly Space[]) {
    this.#store = store;
    this.#sweep = new Sweep(store, spaces);
    this.#frontier = new Frontier(store, loadHost, (ref, from, to) => {
      tallyCells(store, ref, from, to);
    });
  }

  get isDone(): boolean {
    return this.#sweep.isDone && this.#frontier.isEmpty;
  }

  /** Returns what is left of the budget. */
  advance(budget: number): number {
    const sweep = this.#sweep;
    const frontier = this.#frontier;
    budget = this.#zeroNotes(budget);
    while ((budget = frontier.follow(budget)) > 0 && !sweep.isDone) {
      sweep.budget = budget;
      const slow = tallyMembers(this.#store, sweep);
      if (slow !== 0) frontier.refs.push(slow);
      budget = sweep.budget;
    }
    return budget;
  }

  #zeroNotes(budget: number): number {
    const count = Math.min(indexOf(this.#sweep.end) - this.#zeroed, budget * NOTES_PER_READ);
    if (count <= 0) return budget;
    this.#store.notes.fill(0, this.#zeroed, this.#zeroed += count);
    return budget - Math.ceil(count / NOTES_PER_READ);
  }
}
