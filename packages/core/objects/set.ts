import type { Heap } from "../heap.ts";
import { registerNewObject } from "../lifetime/tracking.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { pushCell, reserveCells } from "../storage/cell_arrays.ts";
import { Builtin, refuseSubclass } from "./internal/builtin.ts";
import { checkAlive, liveRef, type Value } from "./gc_object.ts";
import { checkKeyOptions, fillOrRelease, HashedKeys } from "./internal/hashed_keys.ts";
import type { KeyOptions } from "./key_options.ts";
import {
  currentTable,
  detachEntry,
  findKey,
  iterate,
  type KeyTable,
  noteAdded,
  releaseEntry,
} from "./internal/key_table.ts";
import { checkValues, ownedCell } from "./internal/value.ts";

const WIDTH = 1;

/**
 * Python's `set`, in insertion order. It owns a reference to each member. Members are equal as in a
 * JS `Set` (atoms by value, objects by identity), unless it is given `hash` and `equals`.
 */
export class HeapSet<T = Value> extends Builtin {
  declare private table: KeyTable | undefined;
  declare private hashed: HashedKeys<T> | undefined;

  /** The same as `heap.set(items, options)`. */
  constructor(heap: Heap, items: Iterable<T> = [], options?: KeyOptions<T>) {
    refuseSubclass(new.target, HeapSet);
    const values = checkValues(stateOf(heap), items);
    checkKeyOptions(options);
    super(stateOf(heap), 0, 0);
    this.table = undefined;
    this.hashed = undefined;
    if (options !== undefined) {
      this.startHashed(values, options);
      return;
    }
    for (const value of values) this.add(value);
    registerNewObject(this.pygcState, this.pygcRef, true);
  }

  /** `"set"`. */
  override get typeName(): string {
    return "set";
  }

  /** The number of members. */
  get size(): number {
    const state = this.pygcState;
    const ref = liveRef(this);
    return state.store.length(ref) - (currentTable(state, ref, this.table)?.gaps ?? 0);
  }

  /** Whether the value is a member. */
  has(value: T): boolean {
    if (this.hashed !== undefined) value = this.hashed.find(value);
    return this.find(value) >= 0;
  }

  /** Adds a member, unless it is one already. */
  add(value: T): void {
    if (this.hashed !== undefined) value = this.hashed.findOrAdd(value);
    const table = this.table;
    const state = this.pygcState;
    const ref = this.pygcRef;
    if (this.find(value) >= 0) return;
    reserveCells(state.store, ref, WIDTH);
    pushCell(state.store, ref, ownedCell(state, value));
    this.table = noteAdded(state, ref, WIDTH, table);
  }

  /** Removes and releases a member. Returns whether it was one. */
  delete(value: T): boolean {
    if (this.hashed !== undefined) value = this.hashed.findAndRemove(value);
    const table = this.table;
    const state = this.pygcState;
    const ref = this.pygcRef;
    const at = this.find(value);
    if (at < 0) return false;
    this.table = detachEntry(state, ref, WIDTH, table, at);
    releaseEntry(state, WIDTH);
    return true;
  }

  /** Releases the members. */
  override clear(): void {
    this.table = undefined;
    this.hashed?.clear();
    super.clear();
  }

  /** The members as they are now, borrowed. */
  [Symbol.iterator](): IterableIterator<T> {
    const [state, ref] = [this.pygcState, liveRef(this)];
    return iterate(state, ref, WIDTH, currentTable(state, ref, this.table)) as IterableIterator<T>;
  }

  /** Fills a new set whose members have their own hash and equality. */
  private startHashed(values: readonly T[], options: KeyOptions<T>): void {
    this.hashed = new HashedKeys(this, options, (value) => this.find(value) >= 0);
    fillOrRelease(this, values, () => {
      registerNewObject(this.pygcState, this.pygcRef, true);
      for (const value of values) this.add(value);
    });
  }

  /** The member's cell, or -1. */
  private find(value: T): number {
    const state = this.pygcState;
    const ref = this.pygcRef;
    checkAlive(state, ref, this);
    return findKey(state, ref, WIDTH, this.table, value);
  }
}
