import type { Heap } from "../heap.ts";
import { refuseSubclass } from "./builtin.ts";
import { type GcObject, isAlive, ownerOf, type Value } from "./gc_object.ts";
import { checkValue } from "./value.ts";
import { changeTable, isUsable, tableOf, WeakDict } from "./weak_dict.ts";
import { Weakref } from "./weakref.ts";

/** Python's `WeakValueDictionary`: it owns its keys, and an entry goes when its value dies. */
export class WeakValueDict<K extends Value = Value, V extends GcObject = GcObject>
  extends WeakDict<K, V> {
  /** The same as `heap.weakValueDict()`. */
  constructor(heap: Heap) {
    refuseSubclass(new.target, WeakValueDict);
    super(heap);
  }

  /** `"WeakValueDictionary"`. */
  override get typeName(): string {
    return "WeakValueDictionary";
  }

  /** Whether the key has an entry. */
  has(key: K): boolean {
    return this.get(key) !== undefined;
  }

  /** The key's value, borrowed, or `undefined`. */
  get(key: K): V | undefined {
    checkValue(ownerOf(this), key);
    return tableOf<K, Weakref<V>>(this)?.get(key)?.deref();
  }

  /** Adds or replaces an entry, which does not keep the value alive. */
  set(key: K, value: V): void {
    changeTable<K, Weakref<V>>(this, [key, value], (table) => {
      const weakref = new Weakref(this.heap, value, (dead) => this.#forget(key, dead));
      try {
        table().set(key, weakref);
      } finally {
        weakref.decref();
      }
    });
  }

  /** Removes the entry, and releases its key. Returns whether there was one. */
  delete(key: K): boolean {
    const had = this.has(key);
    tableOf(this)?.delete(key);
    return had;
  }

  /** The entries that there are now, borrowed. One that dies before its turn is left out. */
  *entries(): IterableIterator<[K, V]> {
    for (const [key] of tableOf<K, Value>(this) ?? []) {
      const value = isUsable(key) ? this.get(key) : undefined;
      if (value) yield [key, value];
    }
  }

  /** An earlier callback of the same death may have given the key a new value. */
  #forget(key: K, dead: Weakref<V>): void {
    const table = isAlive(this) && isUsable(key) ? tableOf(this) : undefined;
    if (table?.get(key) === dead) table.delete(key);
  }
}
