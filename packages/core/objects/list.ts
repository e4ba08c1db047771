import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { releaseCell } from "../lifetime/death.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { pushCell, reserveCells } from "../storage/cell_runs.ts";
import { tryAppend } from "../storage/entries.ts";
import { refuseSubclass } from "./builtin.ts";
import { incref } from "./counting.ts";
import { addressOf, liveRef, ownerOf, type Value } from "./gc_object.ts";
import { findKey } from "./key_table.ts";
import { checkIndex, position, Sequence } from "./sequence.ts";
import { claimedCell, ownedCell, replaceCell, valueAt } from "./value.ts";

/** Python's `list`. It owns a reference to each item. */
export class List<T extends Value = Value> extends Sequence<T> {
  /** The same as `heap.list(items)`. */
  constructor(heap: Heap, items?: Iterable<T>) {
    refuseSubclass(new.target, List);
    super(heap, items, 0);
    announceBirth(stateOf(heap), addressOf(this), true);
  }

  /** `"list"`. */
  override get typeName(): string {
    return "list";
  }

  /** Adds an item at the end. */
  append(value: T): void {
    if (tryAppend(ownerOf(this).store, this, addressOf(this), value, claimedCell(value))) return;
    appendAnyhow(this, value);
  }

  /** Adds an item before `index`. As in Python, an index beyond either end means that end. */
  insert(index: number, value: T): void {
    const { size } = this;
    checkIndex(this, index);
    this.append(value);
    const { store } = ownerOf(this);
    const ref = addressOf(this);
    const at = index < 0 ? Math.max(0, index + size) : Math.min(index, size);
    const cell = store.cell(ref, size);
    store.shiftCells(ref, at, at + 1);
    store.setCell(ref, at, cell);
  }

  /** Takes the new item, then releases the old. */
  set(index: number, value: T): void {
    const state = ownerOf(this);
    const at = position(this, index);
    replaceCell(state, addressOf(this), at, ownedCell(state, value));
  }

  /** Removes and releases the item at `index`, like `del list[index]`. */
  delete(index: number): void {
    releaseCell(ownerOf(this), takeCell(this, position(this, index)));
  }

  /** Removes and releases the first item that is `value`. Returns whether there was one. */
  remove(value: T): boolean {
    const index = indexOfValue(this, value);
    if (index >= 0) this.delete(index);
    return index >= 0;
  }

  /** Removes an item, by default the last, and hands its reference over: the caller releases it. */
  pop(index = -1): T {
    const state = ownerOf(this);
    const at = position(this, index);
    const value = valueAt(state, addressOf(this), at);
    incref(value);
    releaseCell(state, takeCell(this, at));
    return value as T;
  }
}

function appendAnyhow(list: List, value: Value): void {
  const state = ownerOf(list);
  const ref = liveRef(list);
  reserveCells(state.store, ref, 1);
  pushCell(state.store, ref, ownedCell(state, value));
}

function indexOfValue(list: List, value: Value): number {
  const state = ownerOf(list);
  const ref = liveRef(list);
  if (value !== 0) return findKey(state, list, ref, 1, undefined, value);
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
