// Disposing of boxes that are still linked: an owner before all that it reaches.

import { hold, letGo } from "../lifetime/death.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { callDispose } from "../lifetime/hooks.ts";
import { ageOf, type Box } from "../objects/box.ts";
import { addressOf, isAlive, objectAt } from "../objects/gc_object.ts";
import { ownersFirst } from "../storage/components.ts";
import { DISPOSES, HOST } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { GARBAGE, type Space } from "../storage/spaces.ts";
import { readHosts, withHostEdges } from "./host_edges.ts";
import { reportingFaults } from "./host_reader.ts";
import { spareResurrected } from "./resurrection.ts";

/**
 * A reference that is moved out of the garbage leaves the counts as they were, and so does one that
 * is borrowed. Only a new look at all the garbage tells which, so after this many borrowings in one
 * collection the counts are believed, and the cost stays linear.
 */
const MAX_FALSE_ALARMS = 16;

/**
 * Afterwards each box in the garbage is disposed of, unless `isSaved()`, and what a `dispose` has
 * resurrected is among the survivors. Returns how many references the garbage's hosts report.
 */
export function disposeOfGarbage(
  state: HeapState,
  survivors: Space,
  isSaved: () => boolean,
): number {
  const { store } = state;
  let falseAlarms = 0;
  while (true) {
    let boxes: Box[] = [];
    const size = store.size(GARBAGE);
    const hostEdges = spareResurrected(state, survivors, () => {
      const isMember = (ref: Ref) => store.spaceOf(ref) === GARBAGE;
      if (!isSaved()) boxes = inOrder(state, store.members(GARBAGE), isMember);
    });
    if (boxes.length === 0) return hostEdges;
    if (store.size(GARBAGE) === size) falseAlarms++;
    for (const box of boxes) {
      const taken = takenBy(state, () => dispose(state, box));
      const isSuspect = falseAlarms < MAX_FALSE_ALARMS ? taken.length > 0 : taken.includes("kept");
      if (isSuspect || isSaved()) break;
    }
  }
}

/** Afterwards no box is left to dispose of, be it alive or garbage. */
export function disposeOfAll(state: HeapState): void {
  const { store } = state;
  const isDue = (ref: Ref) => store.hasAny(ref, DISPOSES) && store.refcount(ref) > 0;
  // A `dispose` may make more boxes.
  while (store.all().some(isDue)) {
    const hosts = store.all().filter((ref) => store.hasAny(ref, HOST));
    const edges = readHosts(state, Int32Array.from(hosts), reportingFaults(state));
    const boxes = withHostEdges(state, edges, () => inOrder(state, store.all(), () => true));
    for (const box of boxes) dispose(state, box);
  }
}

/**
 * Among boxes that reach one another the newest is first, since it was most likely made from the
 * rest.
 */
function inOrder(state: HeapState, members: Ref[], isMember: (ref: Ref) => boolean): Box[] {
  return ownersFirst(state.store, members, { flags: DISPOSES, isMember }).flatMap((component) =>
    component.map((ref) => objectAt(state, ref) as Box).sort((a, b) => ageOf(a) - ageOf(b))
  );
}

function dispose(state: HeapState, box: Box): void {
  if (!isAlive(box)) return;
  hold(state, addressOf(box));
  callDispose(state, addressOf(box));
  letGo(state, addressOf(box));
}

/** For each of the garbage that the action takes a reference to, whether its counts have risen. */
function takenBy({ store }: HeapState, action: () => void): ("kept" | "level")[] {
  const taken = store.takenFromGarbage = new Map<Ref, [count: number, pins: number]>();
  action();
  store.takenFromGarbage = undefined;
  return [...taken].filter(([ref]) => store.spaceOf(ref) === GARBAGE).map(([ref, [count, pins]]) =>
    store.refcount(ref) > count || store.pins(ref) > pins ? "kept" : "level"
  );
}
