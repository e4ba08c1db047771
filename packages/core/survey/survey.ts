import { clearNotes } from "../storage/notes.ts";
import { flagNewcomers, moveNewcomers } from "../storage/runs.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { Frontier, type HostLoader } from "./frontier.ts";
import { Grouping } from "./grouping.ts";
import { mark, type Marking } from "./marking.ts";
import { type Slice, takeSlice } from "./slicing.ts";
import { tally } from "./tallying.ts";

export type { Marking, Slice };

/**
 * Steps of bounded size that find out, between collections, which objects are worth collecting
 * together. The program runs between steps, so what they learn may be stale. That is harmless: they
 * only move objects between spaces, and a collection of any region is safe.
 */
export class Survey {
  readonly #store: Store;
  readonly #loadHost: HostLoader;
  readonly #frontier: Frontier;
  readonly #grouping: Grouping;

  /** @internal */
  constructor(store: Store, loadHost: HostLoader) {
    this.#store = store;
    this.#loadHost = loadHost;
    this.#frontier = new Frontier(store, loadHost);
    this.#grouping = new Grouping(store, this.#frontier);
    store.keepNotes();
  }

  /** Drops what has been learnt of the members. A note left over only delays an object's marking. */
  forget(spaces: readonly Space[]): void {
    for (const space of spaces) clearNotes(this.#store, space);
    this.#frontier.clear();
  }

  /**
   * Fills `into` up to its quota, and a little beyond so as not to cut a small structure. Returns
   * false if no count in it has dropped, so that a collection could find nothing new.
   */
  takeSlice(from: Space, slice: Slice): boolean {
    return takeSlice(this.#store, this.#frontier, from, slice);
  }

  /** Flags the young, so that {@linkcode moveNewcomers} can tell them after a collection. */
  flagNewcomers(): void {
    flagNewcomers(this.#store);
  }

  /** Returns how many it moved. */
  moveNewcomers(from: Space, into: Space): number {
    return moveNewcomers(this.#store, from, into);
  }

  /** Moves up to `budget` objects, tallying their references into `from`, `into` and `others`. */
  tally(from: Space, into: Space, others: readonly Space[], budget: number): void {
    tally(this.#store, this.#loadHost, from, into, others, budget);
  }

  /**
   * Marks from the objects that have more references than were tallied. Returns true when it is
   * done: then the suspects include all that was garbage when the tally began.
   */
  mark(marking: Marking, budget: number): boolean {
    return mark(this.#store, this.#frontier, marking, budget);
  }

  /**
   * Sorts objects into groups, each being what one of them reaches and no earlier group has. So no
   * cycle spans two groups, and no group refers to a later one. Returns true when it is done.
   */
  group(from: Space, into: Space, budget: number): boolean {
    return this.#grouping.sort(from, into, budget);
  }

  /** Moves whole groups until there are `quota` objects, last first: nothing left refers to them. */
  takeGroups(from: Space, into: Space, quota: number): void {
    this.#grouping.take(from, into, quota);
  }
}
