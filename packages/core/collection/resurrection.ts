import type { HeapState } from "../lifetime/heap_state.ts";
import { countOutsideReferences, separateGarbage } from "../storage/reachability.ts";
import { GARBAGE, REGION, type Space } from "../storage/spaces.ts";
import { edgesInGarbage, readHostsIn, withHostEdges } from "./host_edges.ts";

/**
 * Finds the garbage again among the same objects, so that the resurrected ones survive. It calls
 * `look` while the hosts' references are in their cells, and returns how many of those there are.
 */
export function spareResurrected(state: HeapState, survivors: Space, look?: () => void): number {
  const { store, rules } = state;
  const edges = readHostsIn(state, [GARBAGE]);
  return withHostEdges(state, edges, () => {
    store.splice(GARBAGE, REGION);
    countOutsideReferences(store);
    // The heap's hold on a box whose `dispose` is pending does not resurrect it.
    for (const ref of state.pendingDisposals.size > 0 ? store.members(REGION) : []) {
      if (state.pendingDisposals.has(ref)) store.setScratch(ref, store.scratch(ref) - 1);
    }
    if (rules.resurrectionKeepsAll && store.members(REGION).some((ref) => store.scratch(ref) > 0)) {
      store.merge(REGION, survivors);
    }
    separateGarbage(store, survivors);
    look?.();
    return edgesInGarbage(state, edges);
  });
}
