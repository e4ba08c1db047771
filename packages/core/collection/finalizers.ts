import { hold, letGo } from "../death.ts";
import type { HeapState } from "../heap_state.ts";
import { callFinalizer } from "../hooks.ts";
import { addressOf, isAlive } from "../objects/gc_object.ts";
import { FINALIZED, FINALIZER, LEGACY_FINALIZER } from "../storage/flags.ts";
import { GARBAGE, type Store, UNCOLLECTABLE } from "../storage/store.ts";

/** A legacy finalizer needs all that its object refers to intact, so none of that can be cleared. */
export function setAsideUncollectable(store: Store): void {
  for (const ref of store.members(GARBAGE, LEGACY_FINALIZER)) store.move(ref, UNCOLLECTABLE);
  for (let ref = store.next(UNCOLLECTABLE); ref !== UNCOLLECTABLE; ref = store.next(ref)) {
    for (let step = 0; step < store.length(ref); step++) {
      const target = store.edge(ref, step);
      if (target > 0 && store.spaceOf(target) === GARBAGE) store.move(target, UNCOLLECTABLE);
    }
  }
}

/** Afterwards every finalizer in the garbage has run. One may free or resurrect other objects. */
export function runFinalizers(state: HeapState): void {
  const { store } = state;
  for (const object of store.members(GARBAGE, FINALIZER).map((ref) => store.handle(ref))) {
    const ref = addressOf(object);
    if (!isAlive(object) || store.hasAny(ref, FINALIZED)) continue;
    store.raise(ref, FINALIZED);
    hold(state, ref);
    callFinalizer(state, ref);
    letGo(state, ref);
  }
}
