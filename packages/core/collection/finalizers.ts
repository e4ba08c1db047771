import { endHold, hold } from "../lifetime/death.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { callFinalizer } from "../lifetime/hooks.ts";
import { FINALIZED, FINALIZER, LEGACY_FINALIZER } from "../storage/flags.ts";
import { moveReachable } from "../storage/reachability.ts";
import { GARBAGE, REGION, UNCOLLECTABLE } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";

/**
 * Moves each object with a legacy finalizer, and all that it reaches, to the uncollectable. Such a
 * finalizer may use any of them, so there is no safe order in which to clear them.
 */
export function setAsideUncollectable(store: Store): void {
  for (const ref of store.members(GARBAGE, LEGACY_FINALIZER)) store.move(ref, UNCOLLECTABLE);
  moveReachable(store, GARBAGE, UNCOLLECTABLE);
}

/** Afterwards every finalizer in the garbage has run. One may free or resurrect other objects. */
export function runFinalizers(state: HeapState): void {
  const { store } = state;
  // A finalizer may free any object in either list, so the loop always takes the first.
  for (let ref = store.next(GARBAGE); ref !== GARBAGE; ref = store.next(GARBAGE)) {
    store.move(ref, REGION);
    if ((store.flags(ref) & (FINALIZER | FINALIZED)) !== FINALIZER) continue;
    store.setFlags(ref, FINALIZED);
    hold(state, ref);
    callFinalizer(state, ref);
    endHold(state, ref);
  }
  store.merge(REGION, GARBAGE);
}
