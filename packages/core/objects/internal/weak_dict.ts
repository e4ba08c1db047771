import type { Heap } from "../../heap.ts";
import { registerNewObject } from "../../lifetime/tracking.ts";
import { stateOf } from "../../lifetime/heap_state.ts";
import { outsideScopes } from "../../lifetime/scope.ts";
import { SLOTTED } from "../../storage/flags.ts";
import { Builtin } from "./builtin.ts";
import { Dict } from "../dict.ts";
import { addressOf, type GcObject, liveRef, ownerOf } from "../gc_object.ts";
import { checkKeyOptions, fillOrRelease, HashedKeys } from "./hashed_keys.ts";
import type { KeyOptions } from "../key_options.ts";
import { assign, holding, isUsable, peekAt } from "./value.ts";

/** The dict inside a weak dict. It is made with the first entry. */
export function tableOf<K, V>(weak: GcObject): Dict<K, V> | undefined {
  return peekAt(ownerOf(weak), liveRef(weak), 0) as Dict<K, V> | undefined;
}

/** The table, which is made if need be. That may start a collection. */
export function ensureTable<K, V>(weak: GcObject): Dict<K, V> {
  if (tableOf(weak)) return tableOf(weak)!;
  const table = new Dict(weak.heap);
  // That allocation may have run a collection, in which a hook may have made a table already.
  if (!tableOf(weak)) assign(ownerOf(weak), addressOf(weak), 0, table);
  table.decref();
  return tableOf(weak)!;
}

/** @internal What the two weak dicts share. As in Python, each is a dict that holds weakrefs. */
export abstract class WeakDict<K, V> extends Builtin {
  /** @internal This is set if the dict was given `hash` and `equals`. */
  declare protected readonly hashed: HashedKeys<K> | undefined;

  /** The subclass calls {@linkcode fill} once its own fields exist. */
  protected constructor(heap: Heap, options: KeyOptions<K> | undefined) {
    checkKeyOptions(options);
    super(stateOf(heap), SLOTTED, 1);
    this.hashed = options && new HashedKeys(this, options, (key) => this.isStored(key));
  }

  /** Adds or replaces an entry. */
  abstract set(key: K, value: V): void;

  /** @internal Whether this very key has an entry. */
  protected abstract isStored(key: K): boolean;

  /** @internal Tracks the new dict, and adds its first entries. */
  protected fill(pairs: readonly (readonly [K, V])[]): void {
    fillOrRelease(this, pairs.flat(), () => {
      registerNewObject(ownerOf(this), addressOf(this), true);
      for (const [key, value] of pairs) this.set(key, value);
    });
  }

  /** Removes the entries one at a time, the newest first, as Python does. */
  override clear(): void {
    const state = ownerOf(this);
    const table = tableOf(this);
    holding(state, [this], () => {
      // A finalizer may add entries meanwhile.
      while (table && table.size > 0) {
        const keys = outsideScopes(state, () => table.keys());
        for (const key of keys.reverse()) if (isUsable(key)) table.delete(key);
      }
      this.hashed?.clear();
    });
  }

  /** The number of entries. */
  get size(): number {
    return tableOf(this)?.size ?? 0;
  }

  /** The entries that there are now, borrowed. One that dies before its turn is left out. */
  abstract entries(): IterableIterator<[K, V]>;

  /** The keys of {@linkcode entries}. */
  *keys(): IterableIterator<K> {
    for (const [key] of this.entries()) yield key;
  }

  /** The values of {@linkcode entries}. */
  *values(): IterableIterator<V> {
    for (const [, value] of this.entries()) yield value;
  }

  /** Iterates over {@linkcode entries}, as a `Map` does. */
  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries();
  }
}
