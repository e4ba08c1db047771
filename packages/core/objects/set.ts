import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { type HeapState, stateOf } from "../lifetime/heap_state.ts";
import { pushCell, reserveCells } from "../storage/cell_runs.ts";
import type { Ref } from "../storage/headers.ts";
import { Builtin, refuseSubclass } from "./builtin.ts";
import { addressOf, liveRef, Shape, type Value } from "./gc_object.ts";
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
  // Its own copies, since V8 is slow to read a field that many classes share.
  readonly #state: HeapState;
  readonly #ref: Ref = 0;
  #table: KeyTable | undefined = undefined;

  /** The same as `heap.set(items)`. */
  constructor(heap: Heap, items: Iterable<T> = []) {
    refuseSubclass(new.target, HeapSet);
    const values = checkValues(stateOf(heap), items);
    super(heap, SET);
    this.#state = stateOf(heap);
    this.#ref = addressOf(this);
    for (const value of values) this.add(value as T);
    announceBirth(this.#state, this.#ref, true);
  }

  /** `"set"`. */
  override get typeName(): string {
    return "set";
  }

  /** The number of members. */
  get size(): number {
    const state = this.#state;
    const ref = liveRef(this);
    return state.store.length(ref) - (inForce(state, ref, this.#table)?.gaps ?? 0);
  }

  /** Whether the value is a member. */
  has(value: T): boolean {
    return findKey(this.#state, this, this.#ref, WIDTH, this.#table, value) >= 0;
  }

  /** Adds a member, unless it is one already. */
  add(value: T): void {
    const table = this.#table;
    const state = this.#state;
    const ref = this.#ref;
    if (findKey(state, this, ref, WIDTH, table, value) >= 0) return;
    reserveCells(state.store, ref, WIDTH);
    pushCell(state.store, ref, ownedCell(state, value));
    this.#table = noteAdded(state, ref, WIDTH, table);
  }

  /** Removes and releases a member. Returns whether it was one. */
  delete(value: T): boolean {
    const table = this.#table;
    const state = this.#state;
    const ref = this.#ref;
    const at = findKey(state, this, ref, WIDTH, table, value);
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
    const [state, ref] = [this.#state, liveRef(this)];
    return iterate(state, ref, WIDTH, inForce(state, ref, this.#table)) as IterableIterator<T>;
  }
}
