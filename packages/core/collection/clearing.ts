import { releaseContents } from "../lifetime/contents.ts";
import { endHold, hold } from "../lifetime/death.ts";
import { TraverseError } from "../lifetime/errors.ts";
import { type HeapState, MAX_COUNT } from "../lifetime/heap_state.ts";
import { callHostClear } from "../lifetime/hooks.ts";
import { reportUnraisable } from "../lifetime/unraisable.ts";
import { addressOf, type GcObject, isAlive, labelOf, objectAt } from "../objects/gc_object.ts";
import { CLEARED, HOST, SLOTTED, TUPLE } from "../storage/flags.ts";
import { freeGarbageInBulk } from "../storage/bulk_free.ts";
import { GARBAGE, type Space } from "../storage/spaces.ts";
import type { GarbageObserver } from "./observer.ts";

/** What {@linkcode clearGarbage} needs to know besides the garbage. */
export interface Clearing {
  readonly survivors: Space;
  /** How many references the host objects in the garbage reported. */
  readonly hostEdges: number;
  readonly observer: GarbageObserver;
}

/**
 * Clears each garbage object in order, which breaks its cycles and lets the counts free them all.
 */
export function clearGarbage(state: HeapState, { survivors, hostEdges, observer }: Clearing): void {
  const { store } = state;
  const count = store.size(GARBAGE);
  if (!observer.savesAll() && freeGarbageInBulk(store, state.atoms)) {
    state.allocations = Math.max(0, state.allocations - count);
    return;
  }
  const decrefsBefore = state.decrefs;
  const stillReferenced: GcObject[] = [];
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
      if (hostEdges > 0 || store.hasAny(ref, HOST)) stillReferenced.push(objectAt(state, ref));
    }
    endHold(state, ref);
  }
  // Some deaths are still waiting in the trashcan, so it is too early to tell what has survived.
  if (state.trashcan.length + state.postponedDeaths.length > 0) return;
  const alive = stillReferenced.filter(isAlive);
  for (const object of alive) store.clearFlags(addressOf(object), CLEARED);
  const stillHeld = alive.find((object) => store.pins(addressOf(object)) > 0);
  if (stillHeld && allCleared && ((state.decrefs - decrefsBefore) & MAX_COUNT) < hostEdges) {
    reportUnreleased(state, stillHeld);
  }
}

/**
 * A `traverse` that reports one of the program's own references is found out only after `clear`.
 */
function reportUnreleased(state: HeapState, object: GcObject): void {
  const error = new TraverseError(
    `${labelOf(object)} was cleared as garbage but is still referenced: a host object's ` +
      "traverse() reported a reference to it that its clear() did not release. " +
      "Report only what you called incref() on, and release all of that in clear()",
  );
  reportUnraisable(state.heap, { error, source: "a collection", object });
}
