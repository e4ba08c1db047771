import { hold, letGo } from "../lifetime/death.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { callFinalizer } from "../lifetime/hooks.ts";
import { FINALIZED, FINALIZER, LEGACY_FINALIZER } from "../storage/flags.ts";
import { moveReachable } from "../storage/reachability.ts";
import { GARBAGE, REGION, UNCOLLECTABLE } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";

/**
 * A legacy finalizer needs all that its object refers to intact, so none of that can be cleared.
 */
export function setAsideUncollectable(store: Store): void {
  for (const ref of store.members(GARBAGE, LEGACY_FINALIZER)) store.move(ref, UNCOLLECTABLE);
  moveReachable(store, GARBAGE, UNCOLLECTABLE);
}

/** Afterwards every finalizer in the garbage has run. One may free or resurrect other objects. */
export function runFinalizers(state: HeapState): void {
  const { store } = state;
  // A finalizer may take any object off either list, so the only safe place is the front.
  for (let ref = store.next(GARBAGE); ref !== GARBAGE; ref = store.next(GARBAGE)) {
    store.move(ref, REGION);
    if ((store.flags(ref) & (FINALIZER | FINALIZED)) !== FINALIZER) continue;
    store.raise(ref, FINALIZED);
    hold(state, ref);
    callFinalizer(state, ref);
    letGo(state, ref);
  }
  store.merge(REGION, GARBAGE);
}
