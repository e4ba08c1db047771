// Emptying an object without freeing it: CPython's `tp_clear`, which is how cycles are broken.

import { EMPTY } from "../storage/atom_table.ts";
import { BACKWARD, GENERAL_KEYS, SLOTTED, WEAKLY_REFERENCED, WEAKREF } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { releaseCell } from "./death.ts";
import type { HeapState } from "./heap_state.ts";

/** Releases all that is in the object's cells, in CPython's order. */
export function releaseContents(state: HeapState, ref: Ref): void {
  const { store } = state;
  if (store.hasAny(ref, WEAKREF)) state.weak.clear(ref);
  if (store.hasAny(ref, WEAKLY_REFERENCED)) state.weak.detachWatcher(ref);
  if (store.hasAny(ref, SLOTTED)) releaseSlots(state, ref);
  else emptyThenRelease(state, ref);
}

function releaseSlots(state: HeapState, ref: Ref): void {
  const { store } = state;
  for (let i = 0; i < store.length(ref); i++) {
    releaseCell(state, store.swapCell(ref, i, EMPTY));
  }
}

function emptyThenRelease(state: HeapState, ref: Ref): void {
  const { store, detachedCells } = state;
  const base = detachedCells.length;
  const last = store.length(ref) - 1;
  const backward = store.hasAny(ref, BACKWARD);
  for (let i = 0; i <= last; i++) detachedCells.push(store.cell(ref, backward ? i : last - i));
  store.resize(ref, 0);
  store.clearFlags(ref, GENERAL_KEYS);
  while (detachedCells.length > base) releaseCell(state, detachedCells.pop()!);
}
