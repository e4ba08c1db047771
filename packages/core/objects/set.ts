import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { pushCell, reserveCells } from "../storage/cell_runs.ts";
import { Builtin, refuseSubclass } from "./builtin.ts";
import { addressOf, liveRef, ownerOf, Shape, type Value } from "./gc_object.ts";
import {
  detachEntry,
  findKey,
  inForce,
  iterate,
  type KeyTable,
  noteAdded,
  releaseEntry,
} from "./key_table.ts";
import { checkValues, ownedCell } from "./value.ts";

const WIDTH = 1;
const SET = new Shape(0);

/**
 * Python's `set`, in insertion order. It owns a reference to each member. Members are equal as in a
 * JS `Set`: atoms by value, and objects by identity.
 */
export class HeapSet<T extends Value = Value> extends Builtin {
  #table: KeyTable | undefined = undefined;

  /** The same as `heap.set(items)`. */
  constructor(heap: Heap, items: Iterable<T> = []) {
    refuseSubclass(new.target, HeapSet);
    const values = checkValues(stateOf(heap), items);
    stateOf(heap).atoms.checkRoom(values.length);
    super(heap, SET);
    for (const value of values) this.add(value as T);
    announceBirth(ownerOf(this), addressOf(this), true);
  }

  /** `"set"`. */
  override get typeName(): string {
    return "set";
  }

  /** The number of members. */
  get size(): number {
    const state = ownerOf(this);
    const ref = liveRef(this);
    return state.store.length(ref) - (inForce(state, ref, this.#table)?.gaps ?? 0);
  }

  /** Whether the value is a member. */
  has(value: T): boolean {
    const table = this.#table;
    const state = ownerOf(this);
    const ref = liveRef(this);
    return findKey(state, ref, WIDTH, inForce(state, ref, table), value) >= 0;
  }

  /** Adds a member, unless it is one already. */
  add(value: T): void {
    const state = ownerOf(this);
    const ref = liveRef(this);
    const table = inForce(state, ref, this.#table);
    if (findKey(state, ref, WIDTH, table, value) >= 0) return;
    reserveCells(state.store, ref, WIDTH);
    pushCell(state.store, ref, ownedCell(state, value));
    this.#table = noteAdded(state, ref, WIDTH, table);
  }

  /** Removes and releases a member. Returns whether it was one. */
  delete(value: T): boolean {
    const state = ownerOf(this);
    const ref = liveRef(this);
    const table = inForce(state, ref, this.#table);
    const at = findKey(state, ref, WIDTH, table, value);
    if (at < 0) return false;
    this.#table = detachEntry(state, ref, WIDTH, table, at);
    releaseEntry(state, WIDTH);
    return true;
  }

  /** Releases the members. */
  override clear(): void {
    this.#table = undefined;
    super.clear();
  }

  /** The members as they are now, borrowed. */
  [Symbol.iterator](): IterableIterator<T> {
    const [state, ref] = [ownerOf(this), liveRef(this)];
    return iterate(state, ref, WIDTH, inForce(state, ref, this.#table)) as IterableIterator<T>;
  }
}
