import { ByAddress } from "../storage/by_address.ts";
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

/** An open iteration, which reads a container's cells without owning a reference to it. */
export interface Watcher {
  /**
   * Called before the cells are freed. It must run no user code, and must call {@linkcode
   * WeakTable.unwatch}.
   */
  detach(): void;
}

/** The links to one target form a chain. */
interface ChainedLink extends WeakLink {
  newer: ChainedLink | undefined;
  older: ChainedLink | undefined;
}

/** Which weakrefs and watchers point at which objects. */
export class WeakTable {
  readonly #store: Store;
  readonly #byWeakref = new ByAddress<ChainedLink>();
  readonly #newestTo = new ByAddress<ChainedLink>();
  readonly #watchers = new ByAddress<Watcher>();

  constructor(store: Store) {
    this.#store = store;
  }

  add({ weakref, target, callback }: WeakLink): void {
    const older = this.#newestTo.get(target);
    const link: ChainedLink = { weakref, target, callback, newer: undefined, older };
    if (older) older.newer = link;
    this.#byWeakref.set(weakref, link);
    this.#newestTo.set(target, link);
    this.#store.setFlags(target, WEAKLY_REFERENCED);
  }

  from(weakref: Ref): WeakLink | undefined {
    return this.#byWeakref.get(weakref);
  }

  /** The weakrefs to an object, newest first. */
  to(target: Ref): WeakLink[] {
    const newest = this.#newestTo.get(target);
    if (newest === undefined) return [];
    const links = [newest];
    for (let link = newest.older; link; link = link.older) links.push(link);
    return links;
  }

  all(): Iterable<WeakLink> {
    return this.#byWeakref.values;
  }

  /** Whether any weakref or watcher points at the object. */
  reaches(target: Ref): boolean {
    return this.#newestTo.get(target) !== undefined || this.#watchers.get(target) !== undefined;
  }

  /** Makes a weakref dead, without calling its callback. */
  clear(weakref: Ref): void {
    const link = this.#byWeakref.take(weakref);
    if (link === undefined) return;
    const { target, newer, older } = link;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else if (older) this.#newestTo.set(target, older);
    else {
      this.#newestTo.take(target);
      if (!this.#watchers.get(target)) this.#store.clearFlags(target, WEAKLY_REFERENCED);
    }
  }

  /** Clears every weakref to the object, and detaches its watcher. */
  clearAllTo(target: Ref): void {
    for (let link = this.#newestTo.get(target); link; link = link.older) this.clear(link.weakref);
    this.detachWatcher(target);
  }

  /** An object has one watcher at most. */
  watch(target: Ref, watcher: Watcher): void {
    this.#watchers.set(target, watcher);
    this.#store.setFlags(target, WEAKLY_REFERENCED);
  }

  unwatch(target: Ref): void {
    this.#watchers.take(target);
    if (!this.#newestTo.get(target)) this.#store.clearFlags(target, WEAKLY_REFERENCED);
  }

  detachWatcher(target: Ref): void {
    this.#watchers.get(target)?.detach();
  }
}
