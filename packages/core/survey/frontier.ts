import * as Flag from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { reach, reachTargets, type Route } from "../storage/routes.ts";
import type { Store } from "../storage/store.ts";

const { HOST } = Flag;

/** A large container is followed this many cells at a time. */
export const CHUNK = 256;

/** Adds a host's edges to its cells. Returns how many cells it had, or -1 if it has died. */
export type HostLoader = (ref: Ref) => number;

/** The objects that a search has reached and not yet followed. It lasts from step to step. */
export class Frontier {
  /** A negated object has been begun, and the cell to go on from is beneath it. */
  readonly stack: number[] = [];
  readonly #store: Store;
  readonly #loadHost: HostLoader;

  constructor(store: Store, loadHost: HostLoader) {
    this.#store = store;
    this.#loadHost = loadHost;
  }

  get isEmpty(): boolean {
    return this.stack.length === 0;
  }

  clear(): void {
    this.stack.length = 0;
  }

  /** Sends an object along the route, to be followed later. */
  reach(ref: Ref, route: Route): void {
    reach(this.#store, ref, route, this.stack);
  }

  /** Reaches the targets of the newest object. Returns 1 if that finishes it, and otherwise 0. */
  follow(route: Route): number {
    const store = this.#store;
    const { stack } = this;
    const entry = stack.pop()!;
    const ref = Math.abs(entry);
    const begin = entry > 0 ? 0 : stack.pop()!;
    // It may have been freed since it was reached.
    if (store.spaceOf(ref) !== route.into) return 1;
    const isHost = store.hasAny(ref, HOST);
    const fields = isHost ? this.#loadHost(ref) : 0;
    if (fields < 0) return 1;

    const length = store.length(ref);
    const end = isHost || length <= begin + CHUNK ? length : begin + CHUNK;
    if (end < length) stack.push(end, -ref);
    reachTargets(store, ref, begin, end, route, stack);
    if (isHost) store.resize(ref, fields);
    return end < length ? 0 : 1;
  }
}
