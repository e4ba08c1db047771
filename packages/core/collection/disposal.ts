// Disposing of boxes before the garbage is cleared, so that each goes before all that it reaches.

import { disposeOf, endHold, hold } from "../lifetime/death.ts";
import { HeapError } from "../lifetime/errors.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { reportUnraisable } from "../lifetime/unraisable.ts";
import type { Box } from "../objects/box.ts";
import { addressOf, type GcObject, isAlive, labelOf, objectAt } from "../objects/gc_object.ts";
import { DISPOSES, HOST } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { moveReachable } from "../storage/reachability.ts";
import { GARBAGE, REGION, type Space } from "../storage/spaces.ts";
import { DisposalOrder } from "./disposal_order.ts";
import { readHosts, withHostEdges } from "./host_edges.ts";
import { reportingFaults } from "./host_reader.ts";
import { spareResurrected } from "./resurrection.ts";

/** What {@linkcode disposeOfGarbage} needs of the collection. */
export interface Disposal {
  readonly survivors: Space;
  /** Whether the garbage is to be kept whole, as `DEBUG_SAVEALL` asks. */
  isSaved(): boolean;
  /** Frees those of the objects that are still garbage, when the last `dispose` has settled. */
  collectLater(objects: GcObject[]): void;
}

/** Whether the garbage has a box that is not yet disposed of. `flags` occur in the region. */
export function hasBoxesInGarbage({ store, pendingDisposals }: HeapState, flags: number): boolean {
  // A finalizer may have closed a box.
  return ((flags & DISPOSES) !== 0 || pendingDisposals.size > 0) &&
    store.members(GARBAGE).some((ref) => store.hasAny(ref, DISPOSES) || pendingDisposals.has(ref));
}

/**
 * Disposes of each box in the garbage that need not wait. Afterwards the survivors include what a
 * `dispose` has resurrected, and what a pending one reaches. Returns how many references the
 * garbage's hosts report.
 */
export function disposeOfGarbage(state: HeapState, disposal: Disposal): number {
  const { store } = state;
  const { survivors, isSaved } = disposal;
  const isGarbage = (ref: Ref) => store.spaceOf(ref) === GARBAGE;
  let order!: DisposalOrder;
  const hostEdges = spareResurrected(state, survivors, () => {
    order = new DisposalOrder(state, isSaved() ? [] : store.members(GARBAGE), isGarbage);
  });
  if (order.isFinished) return hostEdges;

  // A suspect is an object that a `dispose` may have resurrected. Finding the garbage again is
  // slow, so that is done only before a box that a suspect may reach.
  let firstSuspect = Infinity;
  order.onTurn = (box) => {
    const ref = addressOf(box);
    if (firstSuspect <= order.positionOf(ref)) {
      firstSuspect = Infinity;
      spareResurrected(state, survivors);
    }
    if (isSaved() || !isAlive(box) || !isGarbage(ref)) return;
    for (const suspect of mayBeResurrectedBy(state, () => dispose(state, box))) {
      firstSuspect = Math.min(firstSuspect, order.positionOf(suspect));
    }
  };
  const waiting = order.start();
  return spareResurrected(state, survivors, () => {
    if (order.isFinished) return;
    const toDispose = waiting.filter((box) => isAlive(box) && isGarbage(addressOf(box)));
    finishLater(state, order, new Set(isSaved() ? [] : toDispose), disposal);
  });
}

/** Runs the `dispose` of every box, be it alive or garbage, or has it wait for a pending one. */
export function disposeOfAll(state: HeapState): void {
  const { store } = state;
  const isDue = (ref: Ref) => store.hasAny(ref, DISPOSES) && store.refcount(ref) > 0;
  // A `dispose` may make more boxes.
  for (let made = -1; made !== state.boxesMade && store.all().some(isDue);) {
    made = state.boxesMade;
    const hosts = store.all().filter((ref) => store.hasAny(ref, HOST));
    const edges = readHosts(state, Int32Array.from(hosts), reportingFaults(state));
    const order = withHostEdges(
      state,
      edges,
      () => new DisposalOrder(state, store.all(), () => true),
    );
    order.onTurn = (box) => dispose(state, box);
    order.start();
  }
}

/** Takes all that the pending and waiting boxes reach out of the garbage, so that it stays whole. */
function finishLater(
  state: HeapState,
  order: DisposalOrder,
  toDispose: Set<Box>,
  { survivors, collectLater }: Disposal,
): void {
  const { store, pendingDisposals } = state;
  for (const ref of store.members(GARBAGE)) if (pendingDisposals.has(ref)) store.move(ref, REGION);
  for (const box of toDispose) store.move(addressOf(box), REGION);
  moveReachable(store, GARBAGE, REGION);
  const keptAlive = store.members(REGION).map((ref) => objectAt(state, ref));
  store.merge(REGION, survivors);
  order.onTurn = (box) => toDispose.has(box) && dispose(state, box);
  order.onLateEnd = () => {
    collectLater(keptAlive.filter(isAlive));
    for (const box of toDispose) if (isAlive(box)) reportKeptTooLate(state, box);
  };
}

function dispose(state: HeapState, box: Box): void {
  hold(state, addressOf(box));
  disposeOf(state, addressOf(box));
  endHold(state, addressOf(box));
}

/**
 * The garbage objects that the action stored or pinned. Comparing counts would miss some, since
 * moving a reference out of the garbage leaves the count as it was.
 */
function mayBeResurrectedBy({ store }: HeapState, action: () => void): Ref[] {
  const taken = store.takenFromGarbage = new Map<Ref, boolean>();
  action();
  store.takenFromGarbage = undefined;
  return [...taken].filter(([ref, isStored]) => isStored || store.pins(ref) > 0)
    .map(([ref]) => ref);
}

function reportKeptTooLate({ heap }: HeapState, box: Box): void {
  const error = new HeapError(
    `${labelOf(box)} was disposed of, and is still referenced. It was garbage, and was kept only ` +
      "after its collection had ended. A dispose must keep what it needs before its first await",
  );
  reportUnraisable(heap, { error, source: "an asynchronous dispose()", object: box });
}
