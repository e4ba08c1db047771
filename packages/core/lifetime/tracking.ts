import { NO_GC_SUPPORT, TUPLE } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { UNTRACKED, YOUNG } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import type { HeapState } from "./heap_state.ts";

/**
 * Adds a new, fully built container to count 0, tracks it, and collects if that passes the
 * threshold.
 */
export function registerNewObject(state: HeapState, ref: Ref, tracked: boolean): void {
  if (++state.allocations > state.allocationLimit) trackAndCollect(state, ref, tracked);
  else if (tracked) state.store.append(ref, YOUNG);
}

function trackAndCollect(state: HeapState, ref: Ref, tracked: boolean): void {
  const { store, rules } = state;
  const object = store.handle(ref);
  if (rules.collectsBeforeTracking) triggerCollection(state, ref);
  // A new weakref's callback may have run by now, which tracks it and may free it.
  if (tracked && store.isAlive(ref, object)) store.move(ref, YOUNG);
  if (!rules.collectsBeforeTracking) triggerCollection(state, ref);
}

function triggerCollection(state: HeapState, ref: Ref): void {
  // A hook of the collection may allocate too, which must not start another collection.
  if (state.objectBeingBuilt !== 0) return;
  state.objectBeingBuilt = ref;
  try {
    state.onThreshold();
  } finally {
    state.objectBeingBuilt = 0;
  }
}

/** Whether a cell's value could ever be part of a cycle that the collector can see. */
export function isTrackable(store: Store, cell: number): boolean {
  if (cell <= 0 || store.hasAny(cell, NO_GC_SUPPORT)) return false;
  return !store.hasAny(cell, TUPLE) || store.spaceOf(cell) !== UNTRACKED;
}

export function holdsTrackable(store: Store, ref: Ref): boolean {
  for (let i = store.length(ref) - 1; i >= 0; i--) {
    if (isTrackable(store, store.cell(ref, i))) return true;
  }
  return false;
}
