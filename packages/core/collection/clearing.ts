import { releaseContents } from "../lifetime/contents.ts";
import { hold, letGo } from "../lifetime/death.ts";
import { TraverseError } from "../lifetime/errors.ts";
import { type HeapState, NEVER } from "../lifetime/heap_state.ts";
import { callHostClear } from "../lifetime/hooks.ts";
import { reportUnraisable } from "../lifetime/unraisable.ts";
import { addressOf, type GcObject, isAlive, labelOf, objectAt } from "../objects/gc_object.ts";
import { CLEARED, HOST, SLOTTED, TUPLE } from "../storage/flags.ts";
import { freeInertGarbage } from "../storage/inert_garbage.ts";
import { GARBAGE, type Space } from "../storage/spaces.ts";
import type { GarbageObserver } from "./observer.ts";

/** What {@linkcode clearGarbage} needs to know besides the garbage. */
export interface Clearing {
  readonly survivors: Space;
  /** How many references the host objects in the garbage reported. */
  readonly hostEdges: number;
  readonly observer: GarbageObserver;
}

/** Breaks the cycles, in order; counting does the rest. Afterwards no garbage is left. */
export function clearGarbage(state: HeapState, { survivors, hostEdges, observer }: Clearing): void {
  const { store } = state;
  const count = store.size(GARBAGE);
  if (!observer.savesAll() && freeInertGarbage(store, state.atoms)) {
    state.allocations = Math.max(0, state.allocations - count);
    return;
  }
  const decrefsBefore = state.decrefs;
  const outlivers: GcObject[] = [];
  let allCleared = true;
  for (let ref = store.next(GARBAGE); ref !== GARBAGE; ref = store.next(GARBAGE)) {
    hold(state, ref);
    if (observer.savesAll()) {
      observer.save(objectAt(state, ref));
      allCleared = false;
    } else if (store.hasAny(ref, HOST)) {
      allCleared = callHostClear(state, ref) && allCleared;
      if (store.hasAny(ref, SLOTTED)) releaseContents(state, ref);
    } else if (!store.hasAny(ref, TUPLE)) {
      releaseContents(state, ref);
    }
    if (store.refcount(ref) > 1) {
      store.move(ref, survivors);
      if (hostEdges > 0 || store.hasAny(ref, HOST)) outlivers.push(objectAt(state, ref));
    }
    letGo(state, ref);
  }
  // Inside a death, deep releases are still waiting, so what outlives the clearing is not known.
  if (state.deferredDeaths.length + state.postponedDeaths.length > 0) return;
  const alive = outlivers.filter(isAlive);
  for (const object of alive) store.lower(addressOf(object), CLEARED);
  const stillHeld = alive.find((object) => store.pins(addressOf(object)) > 0);
  if (stillHeld && allCleared && ((state.decrefs - decrefsBefore) & NEVER) < hostEdges) {
    reportUnreleased(state, stillHeld);
  }
}

/** A false report that the counts allow shows only now, when `clear` does not bear it out. */
function reportUnreleased(state: HeapState, object: GcObject): void {
  const error = new TraverseError(
    `${labelOf(object)} was cleared as garbage but is still referenced: a host object's ` +
      "traverse() reported a reference to it that its clear() did not release. " +
      "Report only what you called incref() on, and release all of that in clear()",
  );
  reportUnraisable(state.heap, { error, source: "a collection", object });
}
