import { OPTED_OUT, TUPLE } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { UNTRACKED, YOUNG } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import type { HeapState } from "./heap_state.ts";

/** Counts a new, fully built container, and lets the policy collect. */
export function announceBirth(state: HeapState, ref: Ref, tracked: boolean): void {
  if (++state.allocations > state.allocationLimit) trackAndCollect(state, ref, tracked);
  else if (tracked) state.store.append(ref, YOUNG);
}

function trackAndCollect(state: HeapState, ref: Ref, tracked: boolean): void {
  const { store, rules } = state;
  const object = store.handle(ref);
  if (rules.collectsBeforeTracking) soundAlarm(state, ref);
  // A new weakref's callback may have run by now, which tracks it and may free it.
  if (tracked && store.isAlive(ref, object)) store.move(ref, YOUNG);
  if (!rules.collectsBeforeTracking) soundAlarm(state, ref);
}

function soundAlarm(state: HeapState, ref: Ref): void {
  // A hook of the collection may allocate, but the outermost object is the one being built.
  if (state.newborn !== 0) return;
  state.newborn = ref;
  try {
    state.alarm();
  } finally {
    state.newborn = 0;
  }
}

/** Whether a cell could ever be part of a cycle that the collector can see. */
export function isTrackable(store: Store, cell: number): boolean {
  if (cell <= 0 || store.hasAny(cell, OPTED_OUT)) return false;
  return !store.hasAny(cell, TUPLE) || store.spaceOf(cell) !== UNTRACKED;
}

export function holdsTrackable(store: Store, ref: Ref): boolean {
  for (let i = store.length(ref) - 1; i >= 0; i--) {
    if (isTrackable(store, store.cell(ref, i))) return true;
  }
  return false;
}
