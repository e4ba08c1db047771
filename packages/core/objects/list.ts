import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { releaseCell } from "../lifetime/death.ts";
import { pushCell, reserveCells } from "../storage/cell_runs.ts";
import { refuseSubclass } from "./builtin.ts";
import { incref } from "./counting.ts";
import { addressOf, checkAlive, liveRef, ownerOf, type Value } from "./gc_object.ts";
import { findKey } from "./key_table.ts";
import { checkIndex, position, Sequence } from "./sequence.ts";
import { assign, ownedCell, valueAt } from "./value.ts";

/** Python's `list`. It owns a reference to each item. */
export class List<T extends Value = Value> extends Sequence<T> {
  /** The same as `heap.list(items)`. */
  constructor(heap: Heap, items?: Iterable<T>) {
    refuseSubclass(new.target, List);
    super(heap, items, 0);
    announceBirth(this.pygcState, this.pygcRef, true);
  }

  /** `"list"`. */
  override get typeName(): string {
    return "list";
  }

  /** Adds an item at the end. */
  append(value: T): void {
    const state = this.pygcState;
    const ref = this.pygcRef;
    checkAlive(state, ref, this);
    reserveCells(state.store, ref, 1);
    pushCell(state.store, ref, ownedCell(state, value));
  }

  /** Adds an item before `index`. As in Python, an index beyond either end means that end. */
  insert(index: number, value: T): void {
    const { size } = this;
    checkIndex(this, index);
    this.append(value);
    const { store } = this.pygcState;
    const ref = this.pygcRef;
    const at = index < 0 ? Math.max(0, index + size) : Math.min(index, size);
    const cell = store.cell(ref, size);
    store.shiftCells(ref, at, at + 1);
    store.setCell(ref, at, cell);
  }

  /** Takes the new item, then releases the old. */
  set(index: number, value: T): void {
    const state = this.pygcState;
    const ref = this.pygcRef;
    assign(state, ref, position(state, ref, this, index), value);
  }

  /** Removes and releases the item at `index`, like `del list[index]`. */
  delete(index: number): void {
    releaseCell(
      this.pygcState,
      takeCell(this, position(this.pygcState, this.pygcRef, this, index)),
    );
  }

  /** Removes and releases the first item that is `value`. Returns whether there was one. */
  remove(value: T): boolean {
    const index = indexOfValue(this, value);
    if (index >= 0) this.delete(index);
    return index >= 0;
  }

  /** Removes an item, by default the last, and hands its reference over: the caller releases it. */
  pop(index = -1): T {
    const state = this.pygcState;
    const at = position(state, this.pygcRef, this, index);
    const value = valueAt(state, this.pygcRef, at);
    incref(value);
    releaseCell(state, takeCell(this, at));
    return value as T;
  }
}

function indexOfValue(list: List, value: Value): number {
  const state = ownerOf(list);
  const ref = liveRef(list);
  if (value !== 0) return findKey(state, ref, 1, undefined, value);
  // A list can hold both 0 and -0, whose cells differ.
  let at = 0;
  while (at < state.store.length(ref) && valueAt(state, ref, at) !== 0) at++;
  return at < state.store.length(ref) ? at : -1;
}

function takeCell(list: List, at: number): number {
  const { store } = ownerOf(list);
  const ref = addressOf(list);
  const cell = store.cell(ref, at);
  const last = store.length(ref) - 1;
  if (at < last) store.shiftCells(ref, at + 1, at);
  store.resize(ref, last);
  return cell;
}
