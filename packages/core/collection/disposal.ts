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
 * Afterwards each box in the garbage is disposed of, unless `isSaved()`, and what a `dispose` has
 * resurrected is among the survivors. Returns how many references the garbage's hosts report.
 */
export function disposeOfGarbage(
  state: HeapState,
  survivors: Space,
  isSaved: () => boolean,
): number {
  const { store } = state;
  while (true) {
    let boxes: Box[] = [];
    const hostEdges = spareResurrected(state, survivors, () => {
      const isMember = (ref: Ref) => store.spaceOf(ref) === GARBAGE;
      if (!isSaved()) boxes = inOrder(state, store.members(GARBAGE), isMember);
    });
    if (boxes.length === 0) return hostEdges;
    for (const box of boxes) {
      if (mayResurrect(state, () => dispose(state, box)) || isSaved()) break;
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
    const edges = readHosts(state, hosts, reportingFaults(state));
    const boxes = withHostEdges(state, edges, () => inOrder(state, store.all(), () => true));
    for (const box of boxes) dispose(state, box);
  }
}

/** Among boxes that reach one another the newest is first, since it was most likely made from the rest. */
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

/** Whether the action has taken a reference to any of the garbage, and kept it. */
function mayResurrect({ store }: HeapState, action: () => void): boolean {
  const taken = store.takenFromGarbage = new Map<Ref, [count: number, pins: number]>();
  action();
  store.takenFromGarbage = undefined;
  for (const [ref, [count, pins]] of taken) {
    if (store.spaceOf(ref) === GARBAGE && (store.refcount(ref) > count || store.pins(ref) > pins)) {
      return true;
    }
  }
  return false;
}
