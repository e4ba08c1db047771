import type { Heap } from "../heap.ts";
import { announceBirth, isTrackable } from "../lifetime/birth.ts";
import { type HeapState, stateOf } from "../lifetime/heap_state.ts";
import { keepRoom, pushCell, reserveCells } from "../storage/cell_runs.ts";
import { DICT, GENERAL_KEYS, VALUE_FIRST } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { UNTRACKED, YOUNG } from "../storage/spaces.ts";
import { Builtin, refuseSubclass } from "./builtin.ts";
import { checkAlive, liveRef, type Value } from "./gc_object.ts";
import { itemAt } from "./history.ts";
import {
  detachEntry,
  findKey,
  inForce,
  iterate,
  type KeyTable,
  mapEntries,
  noteAdded,
  releaseEntry,
} from "./key_table.ts";
import { asArray, assign, checkValue, ownedCell, valueAt } from "./value.ts";

const WIDTH = 2;
/** A new dict has room for this many entries, or for those that it is made from. */
const FIRST_ENTRIES = 4;

/**
 * Python's `dict`, in insertion order. It owns a reference to each key and value. Keys are equal
 * as in a JS `Map`: atoms by value, and objects, tuples too, by identity.
 */
export class Dict<K extends Value = Value, V extends Value = Value> extends Builtin {
  declare private table: KeyTable | undefined;

  /** The same as `heap.dict(entries)`. */
  constructor(heap: Heap, entries?: Iterable<readonly [K, V]>) {
    refuseSubclass(new.target, Dict);
    const state = stateOf(heap);
    const pairs = entries === undefined ? undefined : checkPairs(state, entries);
    const flags = state.rules.visitsKeysFirst ? DICT : DICT | VALUE_FIRST;
    super(state, flags, WIDTH * (pairs?.length ?? FIRST_ENTRIES));
    this.table = undefined;
    const ref = this.pygcRef;
    keepRoom(state.store, ref);
    const holdsContainer = pairs !== undefined && fill(this, state, ref, pairs);
    announceBirth(state, ref, holdsContainer || !state.rules.untracksDicts);
  }

  /** `"dict"`. */
  override get typeName(): string {
    return "dict";
  }

  /** The number of entries. */
  get size(): number {
    const state = this.pygcState;
    const ref = liveRef(this);
    return (state.store.length(ref) - (inForce(state, ref, this.table)?.gaps ?? 0)) / WIDTH;
  }

  /** Whether the key has an entry. */
  has(key: K): boolean {
    return this.find(key) >= 0;
  }

  /** The key's value, borrowed, or `undefined`. */
  get(key: K): V | undefined {
    const state = this.pygcState;
    const at = this.find(key);
    return at < 0 ? undefined : valueAt(state, this.pygcRef, at + 1) as V;
  }

  /** Takes the new value, then releases the old. */
  set(key: K, value: V): void {
    const state = this.pygcState;
    const ref = this.pygcRef;
    const table = this.table;
    const at = this.find(key);
    if (at < 0) {
      addEntry(state, ref, key, value);
      this.table = noteAdded(state, ref, WIDTH, table);
      return;
    }
    if (table?.history !== undefined || state.store.spaceOf(ref) === UNTRACKED) {
      prepareOverwrite(state, ref, table, at, value);
    }
    assign(state, ref, at + 1, value);
  }

  /** Removes and releases the key and its value. Returns whether there was an entry. */
  delete(key: K): boolean {
    const table = this.table;
    const state = this.pygcState;
    const ref = this.pygcRef;
    const at = this.find(key);
    if (at < 0) return false;
    this.table = detachEntry(state, ref, WIDTH, table, at);
    releaseEntry(state, WIDTH);
    return true;
  }

  /** Releases the keys and values. */
  override clear(): void {
    this.table = undefined;
    super.clear();
  }

  /** The keys as they are now, borrowed. */
  keys(): K[] {
    const [state, ref] = [this.pygcState, liveRef(this)];
    return mapEntries(state, ref, WIDTH, (at) => valueAt(state, ref, at) as K);
  }

  /** The values as they are now, borrowed. */
  values(): V[] {
    const [state, ref] = [this.pygcState, liveRef(this)];
    return mapEntries(state, ref, WIDTH, (at) => valueAt(state, ref, at + 1) as V);
  }

  /** The entries as they are now, borrowed. */
  entries(): [K, V][] {
    const [state, ref] = [this.pygcState, liveRef(this)];
    return mapEntries(state, ref, WIDTH, (at) => itemAt(state, ref, WIDTH, at) as [K, V]);
  }

  /** Iterates over what {@linkcode entries} would give now, without making that copy. */
  [Symbol.iterator](): IterableIterator<[K, V]> {
    const [state, ref] = [this.pygcState, liveRef(this)];
    return iterate(state, ref, WIDTH, inForce(state, ref, this.table)) as IterableIterator<[K, V]>;
  }

  /** Visits the entries as CPython does, which leaves the keys out while all are strings. */
  override traverse(visit: (value: Value) => void): void {
    const { store, rules } = this.pygcState;
    if (rules.visitsKeysFirst || store.hasAny(liveRef(this), GENERAL_KEYS)) super.traverse(visit);
    else for (const value of this.values()) visit(value);
  }

  private find(key: K): number {
    const state = this.pygcState;
    const ref = this.pygcRef;
    checkAlive(state, ref, this);
    return findKey(state, ref, WIDTH, this.table, key);
  }
}

/** Tells open iterations of the old value, and tracks the dict if the new one calls for that. */
function prepareOverwrite(
  state: HeapState,
  ref: Ref,
  table: KeyTable | undefined,
  at: number,
  value: Value,
): void {
  const target = checkValue(state, value);
  if (table?.history?.record(at) === false) table.history = undefined;
  trackFor(state, ref, target);
}

function addEntry(state: HeapState, ref: Ref, key: Value, value: Value): void {
  const { store } = state;
  state.atoms.checkRoom(WIDTH);
  reserveCells(store, ref, WIDTH);
  // The value first, since only the key has been checked.
  const valueCell = ownedCell(state, value);
  const keyCell = ownedCell(state, key);
  pushCell(store, ref, keyCell);
  pushCell(store, ref, valueCell);
  if (typeof key !== "string") store.raise(ref, GENERAL_KEYS);
  if (keyCell > 0) trackFor(state, ref, keyCell);
  if (valueCell > 0) trackFor(state, ref, valueCell);
}

function trackFor({ store }: HeapState, ref: Ref, cell: number): void {
  if (store.spaceOf(ref) === UNTRACKED && isTrackable(store, cell)) store.append(ref, YOUNG);
}

/** Leaves the new dict untracked. Returns whether its contents call for tracking. */
function fill(
  dict: Dict,
  { store }: HeapState,
  ref: Ref,
  pairs: readonly (readonly [Value, Value])[],
): boolean {
  for (let i = 0; i < pairs.length; i++) dict.set(pairs[i]![0], pairs[i]![1]);
  if (store.spaceOf(ref) === UNTRACKED) return false;
  store.untrack(ref);
  return true;
}

function checkPairs<Pair>(state: HeapState, entries: Iterable<Pair>): readonly Pair[] {
  const pairs = asArray(entries);
  for (let i = 0; i < pairs.length; i++) checkPair(state, pairs[i]);
  state.atoms.checkRoom(WIDTH * pairs.length);
  return pairs;
}

function checkPair(state: HeapState, pair: unknown): void {
  if (!Array.isArray(pair) || pair.length !== 2) {
    throw new TypeError("a dict is made from [key, value] pairs, such as Object.entries() gives");
  }
  checkValue(state, pair[0]);
  checkValue(state, pair[1]);
}
