import type { Heap } from "../heap.ts";
import { registerNewObject } from "../lifetime/tracking.ts";
import { releaseCell } from "../lifetime/death.ts";
import { pushCell, reserveCells } from "../storage/cell_arrays.ts";
import { refuseSubclass } from "./internal/builtin.ts";
import { incref } from "./counting.ts";
import { addressOf, checkAlive, liveRef, ownerOf, type Value } from "./gc_object.ts";
import { findKey } from "./internal/key_table.ts";
import { replaceItems, reverseItems, sortItems } from "./internal/list_changes.ts";
import { checkIndex, position, Sequence } from "./internal/sequence.ts";
import { assign, checkValues, ownedCell, peekAt } from "./internal/value.ts";

/** Python's `list`. It owns a reference to each item. */
export class List<T = Value> extends Sequence<T> {
  /** The same as `heap.list(items)`. */
  constructor(heap: Heap, items?: Iterable<T>) {
    refuseSubclass(new.target, List);
    super(heap, items, 0);
    registerNewObject(this.pygcState, this.pygcRef, true);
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

  /** Adds each item at the end. The list may be extended by itself. */
  extend(items: Iterable<T>): void {
    liveRef(this);
    // Any other iterable may free each item when it moves on, so those are appended one by one.
    const isStable = Array.isArray(items) || items === this;
    const values = isStable ? checkValues(this.pygcState, [...items]) : items;
    for (const value of values) this.append(value);
  }

  /** Adds an item before `index`. As in Python, an index beyond either end means that end. */
  insert(index: number, value: T): void {
    const { size } = this;
    const at = clamp(this, index);
    this.append(value);
    const { store } = this.pygcState;
    const ref = this.pygcRef;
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
    const value = peekAt(state, this.pygcRef, at);
    incref(value);
    releaseCell(state, takeCell(this, at));
    return value as T;
  }

  /** A new list of the items from `start` up to `end`, like `list[start:end]`. The caller owns it. */
  slice(start = 0, end: number = this.size): List<T> {
    const from = clamp(this, start);
    const length = Math.max(0, clamp(this, end) - from);
    const items = Array.from({ length }, (_, i) => peekAt(this.pygcState, this.pygcRef, from + i));
    return new List(this.heap, items as T[]);
  }

  /**
   * Replaces `count` items from `start` on, like `list[start:start + count] = items`. It takes the
   * new items, and then releases the old ones, the last first.
   *
   * @param items The new items, or one array of them.
   */
  splice(start: number, count: number = this.size, ...items: T[] | [readonly T[]]): void {
    const given = items.length === 1 && Array.isArray(items[0]) ? items[0] : items;
    const values = checkValues(this.pygcState, given as T[]);
    const from = clamp(this, start);
    if (count !== Infinity) checkIndex(this, count);
    const removed = Math.max(0, Math.min(count, this.size - from));
    replaceItems(this.pygcState, this.pygcRef, { from, removed, values });
  }

  /** Reverses the items in place. */
  reverse(): void {
    reverseItems(this.pygcState, liveRef(this));
  }

  /**
   * Sorts the items in place, and keeps equal ones in their order. As in Python, the list is empty
   * while `compare` runs. If that throws, the order stays as it was.
   *
   * @param compare As for an array. Without it, the items must be all numbers or all strings.
   * @throws {ValueError} If `compare` leaves items in the list. Those are released.
   */
  sort(compare?: (a: T, b: T) => number): void {
    sortItems(this, compare as ((a: Value, b: Value) => number) | undefined);
  }
}

/** The place that a bound of a Python slice names: beyond either end means that end. */
function clamp(list: List<unknown>, index: number): number {
  const { size } = list;
  if (Math.abs(index) !== Infinity) checkIndex(list, index);
  return index < 0 ? Math.max(0, index + size) : Math.min(index, size);
}

function indexOfValue(list: List<unknown>, value: unknown): number {
  const state = ownerOf(list);
  const ref = liveRef(list);
  if (value !== 0) return findKey(state, ref, 1, undefined, value);
  // A list can hold both 0 and -0, whose cells differ.
  let at = 0;
  while (at < state.store.length(ref) && peekAt(state, ref, at) !== 0) at++;
  return at < state.store.length(ref) ? at : -1;
}

function takeCell(list: List<unknown>, at: number): number {
  const { store } = ownerOf(list);
  const ref = addressOf(list);
  const cell = store.cell(ref, at);
  const last = store.length(ref) - 1;
  if (at < last) store.shiftCells(ref, at + 1, at);
  store.resize(ref, last);
  return cell;
}
