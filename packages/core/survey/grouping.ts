// Grouping: splits the suspects into parts that can be collected one after another.

import { takeLastByNote } from "../storage/notes.ts";
import { NO_SPACE } from "../storage/routes.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import type { Frontier } from "./frontier.ts";

const MAX_GROUP = 2 ** 30;

/** The members of a group are neighbours in their space, and have its number as their note. */
export class Grouping {
  readonly #store: Store;
  readonly #frontier: Frontier;
  #current = 0;

  constructor(store: Store, frontier: Frontier) {
    this.#store = store;
    this.#frontier = frontier;
  }

  sort(from: Space, into: Space, budget: number): boolean {
    const store = this.#store;
    const frontier = this.#frontier;
    const route = { from, into, note: this.#current, inPlace: NO_SPACE };
    while (budget > 0) {
      if (!frontier.isEmpty) budget -= frontier.follow(route);
      else if (store.size(from) === 0) return true;
      else {
        route.note = this.#current = this.#current % MAX_GROUP + 1;
        frontier.reach(store.next(from), route);
      }
    }
    return false;
  }

  take(from: Space, into: Space, quota: number): void {
    takeLastByNote(this.#store, from, into, quota);
  }
}
