import type { Heap } from "../heap.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { refuseSubclass } from "./internal/builtin.ts";
import { type GcObject, isAlive, ownerOf, type Value } from "./gc_object.ts";
import type { KeyOptions } from "./key_options.ts";
import { checkPairs, checkValue, holding, isUsable, keepInScope } from "./internal/value.ts";
import { ensureTable, tableOf, WeakDict } from "./internal/weak_dict.ts";
import { targetOf, Weakref } from "./weakref.ts";

/** Python's `WeakValueDictionary`: it owns its keys, and an entry goes when its value dies. */
export class WeakValueDict<K = Value, V extends object = GcObject> extends WeakDict<K, V> {
  /** The same as `heap.weakValueDict(entries, options)`. */
  constructor(heap: Heap, entries: Iterable<readonly [K, V]> = [], options?: KeyOptions<K>) {
    refuseSubclass(new.target, WeakValueDict);
    const pairs = checkPairs(stateOf(heap), entries);
    super(heap, options);
    this.fill(pairs);
  }

  /** `"WeakValueDictionary"`. */
  override get typeName(): string {
    return "WeakValueDictionary";
  }

  /** Whether the key has an entry. */
  has(key: K): boolean {
    return this.#valueOf(this.hashed ? this.hashed.find(key) : key) !== undefined;
  }

  /** The key's value, borrowed, or `undefined`. */
  get(key: K): V | undefined {
    return keepInScope(ownerOf(this), this.#valueOf(this.hashed ? this.hashed.find(key) : key));
  }

  /** Adds or replaces an entry, which does not keep the value alive. */
  set(key: K, value: V): void {
    holding(ownerOf(this), [this, key, value], () => {
      const weakref = new Weakref(this.heap, value, (dead) => this.#forget(key, dead));
      try {
        const table = ensureTable(this);
        if (this.hashed) key = this.hashed.findOrAdd(key);
        table.set(key, weakref);
      } finally {
        weakref.decref();
      }
    });
  }

  /** Removes the entry, and releases its key. Returns whether there was one. */
  delete(key: K): boolean {
    if (this.hashed) key = this.hashed.findAndRemove(key);
    const had = this.#valueOf(key) !== undefined;
    tableOf(this)?.delete(key);
    return had;
  }

  /** The entries that there are now, borrowed. One that dies before its turn is left out. */
  *entries(): IterableIterator<[K, V]> {
    for (const [key] of tableOf<K, Value>(this) ?? []) {
      const value = isUsable(key) ? this.#valueOf(key) : undefined;
      if (value) yield [key, keepInScope(ownerOf(this), value)];
    }
  }

  /** @internal */
  protected isStored(key: K): boolean {
    return tableOf(this)?.has(key) ?? false;
  }

  #valueOf(key: K): V | undefined {
    checkValue(ownerOf(this), key);
    const weakref = tableOf<K, Weakref<V>>(this)?.get(key);
    return weakref && targetOf(weakref);
  }

  /** An earlier callback of the same death may have given the key a new value. */
  #forget(key: K, dead: Weakref<V>): void {
    const table = isAlive(this) && isUsable(key) ? tableOf(this) : undefined;
    if (table?.get(key) !== dead) return;
    this.hashed?.remove(key);
    table.delete(key);
  }
}
