import { WEAKLY_REFERENCED } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import type { Store } from "../storage/store.ts";
import type { Handle } from "./handle.ts";

/** A weakref that has not been cleared. */
export interface WeakLink {
  readonly weakref: Ref;
  readonly target: Ref;
  readonly callback: ((weakref: Handle) => void) | undefined;
}

/** Which weakrefs point at which objects. */
export class WeakTable {
  readonly #store: Store;
  readonly #byWeakref = new Map<Ref, WeakLink>();
  readonly #byTarget = new Map<Ref, Set<WeakLink>>();

  constructor(store: Store) {
    this.#store = store;
  }

  add(link: WeakLink): void {
    this.#byWeakref.set(link.weakref, link);
    const links = this.#byTarget.get(link.target);
    if (links) links.add(link);
    else this.#byTarget.set(link.target, new Set<WeakLink>().add(link));
    this.#store.raise(link.target, WEAKLY_REFERENCED);
  }

  from(weakref: Ref): WeakLink | undefined {
    return this.#byWeakref.get(weakref);
  }

  /** Newest first. */
  to(target: Ref): WeakLink[] {
    return [...this.#byTarget.get(target) ?? []].reverse();
  }

  all(): Iterable<WeakLink> {
    return this.#byWeakref.values();
  }

  /** Makes a weakref dead, without calling its callback. */
  clear(weakref: Ref): void {
    const link = this.#byWeakref.get(weakref);
    if (link === undefined) return;
    this.#byWeakref.delete(weakref);
    const links = this.#byTarget.get(link.target)!;
    links.delete(link);
    if (links.size > 0) return;
    this.#byTarget.delete(link.target);
    this.#store.lower(link.target, WEAKLY_REFERENCED);
  }

  clearAllTo(target: Ref): void {
    for (const link of this.to(target)) this.clear(link.weakref);
  }
}
