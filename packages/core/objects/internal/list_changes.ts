// Changes to many of a list's items at once. Each finishes the change before it releases anything,
// so that a finalizer sees the list in its new state.

import { releaseCell } from "../../lifetime/death.ts";
import type { HeapState } from "../../lifetime/heap_state.ts";
import { truncateKeepingCapacity } from "../../storage/cell_arrays.ts";
import type { Ref } from "../../storage/headers.ts";
import { ValueError } from "../errors.ts";
import { type GcObject, labelOf, liveRef, ownerOf, type Value } from "../gc_object.ts";
import { holding, isAtom, ownedCell, peekAt } from "./value.ts";

type Compare = (a: Value, b: Value) => number;

/**
 * Replaces `removed` items with `values`, which must be checked. It releases the last item first.
 */
export function replaceItems(
  state: HeapState,
  ref: Ref,
  { from, removed, values }: { from: number; removed: number; values: readonly unknown[] },
): void {
  const { store, detachedCells } = state;
  const length = store.length(ref) - removed + values.length;
  if (values.length > removed) store.resize(ref, length);
  const base = detachedCells.length;
  for (let i = 0; i < removed; i++) detachedCells.push(store.cell(ref, from + i));
  if (values.length !== removed) store.shiftCells(ref, from + removed, from + values.length);
  store.resize(ref, length);
  values.forEach((value, i) => store.setCell(ref, from + i, ownedCell(state, value)));
  while (detachedCells.length > base) releaseCell(state, detachedCells.pop()!);
}

export function reverseItems({ store }: HeapState, ref: Ref): void {
  for (let low = 0, high = store.length(ref) - 1; low < high; low++, high--) {
    store.setCell(ref, low, store.swapCell(ref, high, store.cell(ref, low)));
  }
}

/** Sorts the list. The items are taken out of it meanwhile, so that `compare` cannot free one. */
export function sortItems(list: GcObject, compare: Compare = compareAtoms): void {
  if (typeof compare !== "function") {
    throw new TypeError("sort() takes a function that compares two items, as an array's does");
  }
  const state = ownerOf(list);
  const { store } = state;
  const ref = liveRef(list);
  const items = Array.from({ length: store.length(ref) }, (_, i) => peekAt(state, ref, i));
  const cells = items.map((_, i) => store.cell(ref, i));
  let order = items.map((_, i) => i);
  let added = 0;
  holding(state, [list], () => {
    truncateKeepingCapacity(store, ref);
    state.temporaryHolds++;
    try {
      order = order.toSorted((a, b) => compare(items[a], items[b]));
    } finally {
      added = store.length(ref);
      store.resize(ref, added + order.length);
      order.forEach((from, to) => store.setCell(ref, added + to, cells[from]!));
      state.temporaryHolds--;
      replaceItems(state, ref, { from: 0, removed: added, values: [] });
    }
  });
  if (added > 0) throw new ValueError(`${labelOf(list)} was modified during its sort`);
}

function compareAtoms(a: Value, b: Value): number {
  if ((typeof a === "string" && typeof b === "string") || (isNumber(a) && isNumber(b))) {
    return a < b ? -1 : a > b ? 1 : 0;
  }
  const [first, second] = [a, b].map((value) => isAtom(value) ? String(value) : labelOf(value));
  throw new TypeError(`sort() needs a compare function to order ${first} and ${second}`);
}

function isNumber(value: Value): value is number | bigint | boolean {
  return typeof value === "number" || typeof value === "bigint" || typeof value === "boolean";
}
