import type { Heap } from "../heap.ts";
import { refuseSubclass } from "./builtin.ts";
import { type GcObject, isAlive, ownerOf, type Value } from "./gc_object.ts";
import { checkValue } from "./value.ts";
import { changeTable, tableOf, WeakDict } from "./weak_dict.ts";
import { Weakref } from "./weakref.ts";

/**
 * Python's `WeakKeyDictionary`: it owns its values, and an entry goes when its key dies. As in
 * Python, a value that refers to its own key keeps the entry for as long as the dict lives.
 */
export class WeakKeyDict<K extends GcObject = GcObject, V extends Value = Value>
  extends WeakDict<K, V> {
  /** The table's key for each of ours. Its entries may be stale. */
  readonly #weakrefs = new WeakMap<K, Weakref<K>>();

  /** The same as `heap.weakKeyDict()`. */
  constructor(heap: Heap) {
    refuseSubclass(new.target, WeakKeyDict);
    super(heap);
  }

  /** `"WeakKeyDictionary"`. */
  override get typeName(): string {
    return "WeakKeyDictionary";
  }

  /** Whether the key has an entry. */
  has(key: K): boolean {
    return this.#find(key) !== undefined;
  }

  /** The key's value, borrowed, or `undefined`. */
  get(key: K): V | undefined {
    const weakref = this.#find(key);
    return weakref && tableOf<Weakref<K>, V>(this)!.get(weakref);
  }

  /** Takes the new value, then releases the old. The entry does not keep the key alive. */
  set(key: K, value: V): void {
    const known = this.#find(key);
    if (known) return tableOf(this)!.set(known, value);
    changeTable(this, [key, value], (table) => {
      const made = new Weakref(this.heap, key, (dead) => this.#forget(dead));
      try {
        const entries = table();
        // A hook of those allocations' collections may have set the same key.
        const weakref = this.#find(key) ?? made;
        this.#weakrefs.set(key, weakref);
        entries.set(weakref, value);
      } finally {
        made.decref();
      }
    });
  }

  /** Removes the entry, and releases its value. Returns whether there was one. */
  delete(key: K): boolean {
    const weakref = this.#find(key);
    return weakref !== undefined && tableOf(this)!.delete(weakref);
  }

  /** The entries that there are now, borrowed. One that dies before its turn is left out. */
  *entries(): IterableIterator<[K, V]> {
    for (const weakref of tableOf<Weakref<K>, V>(this)?.keys() ?? []) {
      const key = isAlive(weakref) ? weakref.deref() : undefined;
      if (key && this.has(key)) yield [key, this.get(key) as V];
    }
  }

  #find(key: K): Weakref<K> | undefined {
    const table = tableOf(this);
    checkValue(ownerOf(this), key);
    const weakref = this.#weakrefs.get(key);
    return weakref && isAlive(weakref) && weakref.deref() && table?.has(weakref)
      ? weakref
      : undefined;
  }

  #forget(dead: Weakref<K>): void {
    if (isAlive(this)) tableOf(this)?.delete(dead);
  }
}
