import type { Heap } from "../heap.ts";
import { isTrackable, registerNewObject } from "../lifetime/tracking.ts";
import { type HeapState, stateOf } from "../lifetime/heap_state.ts";
import { pushCell, reserveCells, truncateKeepingCapacity } from "../storage/cell_arrays.ts";
import { DICT, GENERAL_KEYS, VALUE_FIRST } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { UNTRACKED, YOUNG } from "../storage/spaces.ts";
import { Builtin, refuseSubclass } from "./internal/builtin.ts";
import { checkAlive, liveRef, type Value } from "./gc_object.ts";
import { checkKeyOptions, fillOrRelease, HashedKeys } from "./internal/hashed_keys.ts";
import type { KeyOptions } from "./key_options.ts";
import { itemAt } from "./internal/change_log.ts";
import {
  currentTable,
  detachEntry,
  findKey,
  iterate,
  type KeyTable,
  mapEntries,
  noteAdded,
  releaseEntry,
} from "./internal/key_table.ts";
import { assign, checkPairs, checkValue, ownedCell, valueAt } from "./internal/value.ts";

const WIDTH = 2;
/** A new dict has room for this many entries, or for those that it is made from. */
const FIRST_ENTRIES = 4;

/**
 * Python's `dict`, in insertion order. It owns a reference to each key and value. Keys are equal
 * as in a JS `Map` (atoms by value, objects by identity), unless it is given `hash` and `equals`.
 */
export class Dict<K = Value, V = Value> extends Builtin {
  declare private table: KeyTable | undefined;
  declare private hashed: HashedKeys<K> | undefined;

  /** The same as `heap.dict(entries, options)`. */
  constructor(heap: Heap, entries?: Iterable<readonly [K, V]>, options?: KeyOptions<K>) {
    refuseSubclass(new.target, Dict);
    const state = stateOf(heap);
    const pairs = entries === undefined ? undefined : checkPairs(state, entries);
    checkKeyOptions(options);
    const flags = state.rules.visitsKeysFirst ? DICT : DICT | VALUE_FIRST;
    super(state, flags, WIDTH * (pairs?.length ?? FIRST_ENTRIES));
    this.table = undefined;
    this.hashed = undefined;
    const ref = this.pygcRef;
    truncateKeepingCapacity(state.store, ref);
    if (options !== undefined) {
      this.startHashed(pairs ?? [], options);
      return;
    }
    const holdsContainer = pairs !== undefined && fill(this, state, ref, pairs);
    registerNewObject(state, ref, holdsContainer || !state.rules.untracksDicts);
  }

  /** `"dict"`. */
  override get typeName(): string {
    return "dict";
  }

  /** The number of entries. */
  get size(): number {
    const state = this.pygcState;
    const ref = liveRef(this);
    return (state.store.length(ref) - (currentTable(state, ref, this.table)?.gaps ?? 0)) / WIDTH;
  }

  /** Whether the key has an entry. */
  has(key: K): boolean {
    if (this.hashed !== undefined) key = this.hashed.find(key);
    return this.find(key) >= 0;
  }

  /** The key's value, borrowed, or `undefined`. */
  get(key: K): V | undefined {
    if (this.hashed !== undefined) key = this.hashed.find(key);
    const state = this.pygcState;
    const at = this.find(key);
    return at < 0 ? undefined : valueAt(state, this.pygcRef, at + 1) as V;
  }

  /** Takes the new value, then releases the old. An equal key that is already there stays. */
  set(key: K, value: V): void {
    if (this.hashed !== undefined) key = this.hashed.findOrAdd(key);
    const state = this.pygcState;
    const ref = this.pygcRef;
    const table = this.table;
    const at = this.find(key);
    if (at < 0) {
      addEntry(state, ref, key, value);
      this.table = noteAdded(state, ref, WIDTH, table);
      return;
    }
    if (table?.changeLog !== undefined || state.store.spaceOf(ref) === UNTRACKED) {
      prepareOverwrite(state, ref, table, at, value);
    }
    assign(state, ref, at + 1, value);
  }

  /** Removes and releases the key and its value. Returns whether there was an entry. */
  delete(key: K): boolean {
    if (this.hashed !== undefined) key = this.hashed.findAndRemove(key);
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
    this.hashed?.clear();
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
    return iterate(state, ref, WIDTH, currentTable(state, ref, this.table)) as IterableIterator<
      [K, V]
    >;
  }

  /** Visits the entries as CPython does, which leaves the keys out while all are strings. */
  override traverse(visit: (value: Value) => void): void {
    const { store, rules } = this.pygcState;
    if (rules.visitsKeysFirst || store.hasAny(liveRef(this), GENERAL_KEYS)) super.traverse(visit);
    else for (const value of this.values()) visit(value as Value);
  }

  /** Fills a new dict whose keys have their own hash and equality. */
  private startHashed(pairs: readonly (readonly [K, V])[], options: KeyOptions<K>): void {
    const state = this.pygcState;
    this.hashed = new HashedKeys(this, options, (key) => this.find(key) >= 0);
    fillOrRelease(this, pairs.flat(), () => {
      registerNewObject(state, this.pygcRef, !state.rules.untracksDicts);
      for (const [key, value] of pairs) this.set(key, value);
    });
  }

  /** The first cell of the key's entry, or -1. */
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
  value: unknown,
): void {
  const target = checkValue(state, value);
  if (table?.changeLog?.record(at) === false) table.changeLog = undefined;
  trackFor(state, ref, target);
}

function addEntry(state: HeapState, ref: Ref, key: unknown, value: unknown): void {
  const { store } = state;
  state.atoms.checkRoom(WIDTH);
  reserveCells(store, ref, WIDTH);
  // The value first, since only the key has been checked.
  const valueCell = ownedCell(state, value);
  const keyCell = ownedCell(state, key);
  pushCell(store, ref, keyCell);
  pushCell(store, ref, valueCell);
  if (typeof key !== "string") store.setFlags(ref, GENERAL_KEYS);
  if (keyCell > 0) trackFor(state, ref, keyCell);
  if (valueCell > 0) trackFor(state, ref, valueCell);
}

function trackFor({ store }: HeapState, ref: Ref, cell: number): void {
  if (store.spaceOf(ref) === UNTRACKED && isTrackable(store, cell)) store.append(ref, YOUNG);
}

/** Leaves the new dict untracked. Returns whether its contents call for tracking. */
function fill<K, V>(
  dict: Dict<K, V>,
  { store }: HeapState,
  ref: Ref,
  pairs: readonly (readonly [K, V])[],
): boolean {
  for (let i = 0; i < pairs.length; i++) dict.set(pairs[i]![0], pairs[i]![1]);
  if (store.spaceOf(ref) === UNTRACKED) return false;
  store.untrack(ref);
  return true;
}
