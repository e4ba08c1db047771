// Finding garbage. No user code runs here, and only scratch counts and spaces change.

import { GARBAGE, REGION, type Space, type Store } from "../storage/store.ts";

/** Afterwards each member's scratch count is the number of its references from outside the region. */
export function countOutsideReferences(store: Store): void {
  copyCounts(store);
  subtractInsideReferences(store);
}

function copyCounts(store: Store): void {
  for (let ref = store.next(REGION); ref !== REGION; ref = store.next(ref)) {
    store.relabel(ref, REGION);
    store.setScratch(ref, store.refcount(ref));
  }
}

function subtractInsideReferences(store: Store): void {
  for (let ref = store.next(REGION); ref !== REGION; ref = store.next(ref)) {
    for (let i = 0, length = store.length(ref); i < length; i++) {
      const target = store.cell(ref, i);
      if (target > 0 && store.spaceOf(target) === REGION) {
        store.setScratch(target, store.scratch(target) - 1);
      }
    }
  }
}

/**
 * Scans the region front to back. An object with no known outside reference is set aside as
 * garbage, and returns to the end if a later one reaches it. Afterwards the region is empty: the
 * reachable are at the end of `survivors`. Returns the flags of all the members, or-ed together.
 */
export function separateGarbage(store: Store, survivors: Space): number {
  let flags = 0;
  let ref = store.next(REGION);
  while (ref !== REGION) {
    flags |= store.flags(ref);
    if (store.scratch(ref) > 0) {
      store.relabel(ref, survivors);
      reachTargets(store, ref);
      ref = store.next(ref);
    } else {
      const next = store.next(ref);
      store.move(ref, GARBAGE);
      ref = next;
    }
  }
  store.splice(REGION, survivors);
  return flags;
}

function reachTargets(store: Store, ref: number): void {
  for (let step = 0, length = store.length(ref); step < length; step++) {
    const target = store.edge(ref, step);
    if (target <= 0) continue;
    const space = store.spaceOf(target);
    if (space === GARBAGE) store.move(target, REGION);
    if (space === GARBAGE || space === REGION) store.setScratch(target, 1);
  }
}
