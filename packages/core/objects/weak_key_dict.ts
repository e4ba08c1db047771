import type { Heap } from "../heap.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { ByAddress } from "../storage/by_address.ts";
import { refuseSubclass } from "./internal/builtin.ts";
import { addressIfAny, type GcObject, isAlive, ownerOf, type Value } from "./gc_object.ts";
import type { KeyOptions } from "./key_options.ts";
import { checkPairs, checkValue, holding, isUsable } from "./internal/value.ts";
import { ensureTable, tableOf, WeakDict } from "./internal/weak_dict.ts";
import { targetOf, Weakref } from "./weakref.ts";

/**
 * Python's `WeakKeyDictionary`: it owns its values, and an entry goes when its key dies. As in
 * Python, a value that refers to its own key keeps the entry for as long as the dict lives.
 */
export class WeakKeyDict<K extends object = GcObject, V = Value> extends WeakDict<K, V> {
  /** The weakref to each key, by the key's address. An entry is stale if the address was reused. */
  #weakrefs = new ByAddress<Weakref<K>>();

  /** The same as `heap.weakKeyDict(entries, options)`. */
  constructor(heap: Heap, entries: Iterable<readonly [K, V]> = [], options?: KeyOptions<K>) {
    refuseSubclass(new.target, WeakKeyDict);
    const pairs = checkPairs(stateOf(heap), entries);
    super(heap, options);
    this.fill(pairs);
  }

  /** `"WeakKeyDictionary"`. */
  override get typeName(): string {
    return "WeakKeyDictionary";
  }

  /** Whether the key has an entry. */
  has(key: K): boolean {
    return this.isStored(this.#equalKey(key));
  }

  /** The key's value, borrowed, or `undefined`. */
  get(key: K): V | undefined {
    const weakref = this.#weakrefTo(this.#equalKey(key));
    return weakref && tableOf<Weakref<K>, V>(this)!.get(weakref);
  }

  /** Takes the new value, then releases the old. The entry does not keep the key alive. */
  set(key: K, value: V): void {
    const known = this.#weakrefTo(this.#equalKey(key));
    if (known) tableOf(this)!.set(known, value);
    else holding(ownerOf(this), [this, key, value], () => this.#add(key, value));
  }

  /** Removes the entry, and releases its value. Returns whether there was one. */
  delete(key: K): boolean {
    if (this.hashed) key = this.hashed.findAndRemove(key);
    const weakref = this.#weakrefTo(key);
    if (weakref === undefined) return false;
    this.#weakrefs.take(addressIfAny(key));
    return tableOf(this)!.delete(weakref);
  }

  /** Releases the values, the newest first. */
  override clear(): void {
    super.clear();
    this.#weakrefs = new ByAddress();
  }

  /** The entries that there are now, borrowed. One that dies before its turn is left out. */
  *entries(): IterableIterator<[K, V]> {
    for (const [listed] of tableOf<Weakref<K>, V>(this) ?? []) {
      const key = isAlive(listed) ? listed.deref() : undefined;
      const weakref = key && this.#weakrefTo(key);
      if (weakref) yield [key, tableOf<Weakref<K>, V>(this)!.get(weakref) as V];
    }
  }

  /** @internal */
  protected isStored(key: K): boolean {
    return this.#weakrefTo(key) !== undefined;
  }

  #equalKey(key: K): K {
    return this.hashed ? this.hashed.find(key) : key;
  }

  #add(key: K, value: V): void {
    const made = new Weakref(this.heap, key, (dead) => this.#forget(key, dead));
    try {
      const table = ensureTable(this);
      // A hook of those allocations' collections may have set an equal key.
      const known = this.#weakrefTo(this.hashed ? this.hashed.findOrAdd(key) : key);
      if (!known) this.#weakrefs.set(addressIfAny(key), made);
      table.set(known ?? made, value);
    } finally {
      made.decref();
    }
  }

  #weakrefTo(key: K): Weakref<K> | undefined {
    const table = tableOf(this);
    const weakref = this.#weakrefs.get(checkValue(ownerOf(this), key));
    return weakref && isAlive(weakref) && targetOf(weakref) === key && table?.has(weakref)
      ? weakref
      : undefined;
  }

  #forget(key: K, dead: Weakref<K>): void {
    if (this.#weakrefs.get(addressIfAny(key)) === dead) this.#weakrefs.take(addressIfAny(key));
    if (!isAlive(this)) return;
    // A finalizer may have resurrected the key, and given it a new entry.
    if (!isUsable(key) || !this.isStored(key)) this.hashed?.remove(key);
    tableOf(this)?.delete(dead);
  }
}
