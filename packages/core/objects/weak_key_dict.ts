import type { Heap } from "../heap.ts";
import { ByAddress } from "../storage/by_address.ts";
import type { Ref } from "../storage/headers.ts";
import { refuseSubclass } from "./builtin.ts";
import { addressOf, type GcObject, isAlive, ownerOf, type Value } from "./gc_object.ts";
import { checkValue } from "./value.ts";
import { changeTable, tableOf, WeakDict } from "./weak_dict.ts";
import { Weakref } from "./weakref.ts";

/**
 * Python's `WeakKeyDictionary`: it owns its values, and an entry goes when its key dies. As in
 * Python, a value that refers to its own key keeps the entry for as long as the dict lives.
 */
export class WeakKeyDict<K extends GcObject = GcObject, V extends Value = Value>
  extends WeakDict<K, V> {
  /** The table's key for each of ours. Its entries may be stale, their addresses reused. */
  #weakrefs = new ByAddress<Weakref<K>>();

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
      const address = checkValue(ownerOf(this), key);
      const made = new Weakref(this.heap, key, (dead) => this.#forget(address, dead));
      try {
        const entries = table();
        // A hook of those allocations' collections may have set the same key.
        const weakref = this.#find(key) ?? made;
        this.#weakrefs.set(address, weakref);
        entries.set(weakref, value);
      } finally {
        made.decref();
      }
    });
  }

  /** Removes the entry, and releases its value. Returns whether there was one. */
  delete(key: K): boolean {
    const weakref = this.#find(key);
    if (weakref === undefined) return false;
    this.#weakrefs.take(addressOf(key));
    return tableOf(this)!.delete(weakref);
  }

  /** Releases the values. */
  override clear(): void {
    this.#weakrefs = new ByAddress();
    super.clear();
  }

  /** The entries that there are now, borrowed. One that dies before its turn is left out. */
  *entries(): IterableIterator<[K, V]> {
    for (const [weakref] of tableOf<Weakref<K>, V>(this) ?? []) {
      const key = isAlive(weakref) ? weakref.deref() : undefined;
      if (key && this.has(key)) yield [key, this.get(key) as V];
    }
  }

  #find(key: K): Weakref<K> | undefined {
    const table = tableOf(this);
    const weakref = this.#weakrefs.get(checkValue(ownerOf(this), key));
    return weakref && isAlive(weakref) && weakref.deref() === key && table?.has(weakref)
      ? weakref
      : undefined;
  }

  #forget(address: Ref, dead: Weakref<K>): void {
    if (this.#weakrefs.get(address) === dead) this.#weakrefs.take(address);
    if (isAlive(this)) tableOf(this)?.delete(dead);
  }
}
