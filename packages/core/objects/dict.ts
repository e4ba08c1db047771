import type { Heap } from "../heap.ts";
import { announceBirth, isTrackable } from "../lifetime/birth.ts";
import { type HeapState, stateOf } from "../lifetime/heap_state.ts";
import { DICT, GENERAL_KEYS, VALUE_FIRST } from "../storage/flags.ts";
import { UNTRACKED, YOUNG } from "../storage/spaces.ts";
import { Builtin, refuseSubclass } from "./builtin.ts";
import { addressOf, liveRef, ownerOf, Shape, type Value } from "./gc_object.ts";
import { KeyTable, NOT_FOUND } from "./key_table.ts";
import { checkValue, ownedCell, replaceCell, valueAt } from "./value.ts";

const KEYS_FIRST = new Shape(DICT);
const VALUES_FIRST = new Shape(DICT | VALUE_FIRST);

/**
 * Python's `dict`, in insertion order. It owns a reference to each key and value. Keys are equal
 * as in a JS `Map`: atoms by value, and objects, tuples too, by identity.
 */
export class Dict<K extends Value = Value, V extends Value = Value> extends Builtin {
  readonly #table = new KeyTable(this, 2);

  /** The same as `heap.dict(entries)`. */
  constructor(heap: Heap, entries: Iterable<readonly [K, V]> = []) {
    refuseSubclass(new.target, Dict);
    const state = stateOf(heap);
    const pairs = [...entries];
    for (const pair of pairs) checkPair(state, pair);
    super(heap, state.rules.visitsKeysFirst ? KEYS_FIRST : VALUES_FIRST);
    const ref = addressOf(this);
    for (const [key, value] of pairs) this.set(key, value);
    const tracked = !state.rules.untracksDicts || state.store.spaceOf(ref) !== UNTRACKED;
    state.store.untrack(ref);
    announceBirth(state, ref, tracked);
  }

  /** `"dict"`. */
  override get typeName(): string {
    return "dict";
  }

  /** The number of entries. */
  get size(): number {
    return this.#table.size;
  }

  /** Whether the key has an entry. */
  has(key: K): boolean {
    return this.#table.find(key) !== NOT_FOUND;
  }

  /** The key's value, borrowed, or `undefined`. */
  get(key: K): V | undefined {
    const at = this.#table.find(key);
    return at === NOT_FOUND ? undefined : valueAt(ownerOf(this), addressOf(this), at + 1) as V;
  }

  /** Takes the new value, then releases the old. */
  set(key: K, value: V): void {
    const state = ownerOf(this);
    const { store } = state;
    const ref = addressOf(this);
    let at = this.#table.find(key);
    checkValue(state, value);
    if (at === NOT_FOUND) at = this.#table.add(key);
    if (typeof key !== "string") store.raise(ref, GENERAL_KEYS);
    const cell = ownedCell(state, value);
    if (store.spaceOf(ref) === UNTRACKED) {
      if (isTrackable(store, cell) || isTrackable(store, store.cell(ref, at))) {
        store.append(ref, YOUNG);
      }
    }
    replaceCell(state, ref, at + 1, cell);
  }

  /** Removes and releases the key and its value. Returns whether there was an entry. */
  delete(key: K): boolean {
    return this.#table.delete(key);
  }

  /** The keys as they are now, borrowed. */
  keys(): K[] {
    return this.entries().map(([key]) => key);
  }

  /** The values as they are now, borrowed. */
  values(): V[] {
    return this.entries().map(([, value]) => value);
  }

  /** The entries as they are now, borrowed. */
  entries(): [K, V][] {
    const read = (at: number) => valueAt(ownerOf(this), addressOf(this), at);
    return this.#table.positions().map((at) => [read(at) as K, read(at + 1) as V]);
  }

  /** Iterates over {@linkcode entries}, as a `Map` does. */
  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries().values();
  }

  /** Visits the entries as CPython does, which leaves the keys out while all are strings. */
  override traverse(visit: (value: Value) => void): void {
    const { store, rules } = ownerOf(this);
    if (rules.visitsKeysFirst || store.hasAny(liveRef(this), GENERAL_KEYS)) super.traverse(visit);
    else for (const value of this.values()) visit(value);
  }
}

function checkPair(state: HeapState, pair: unknown): void {
  if (!Array.isArray(pair) || pair.length !== 2) {
    throw new TypeError("a dict is made from [key, value] pairs, such as Object.entries() gives");
  }
  checkValue(state, pair[0]);
  checkValue(state, pair[1]);
}
