// Computes the retained size of a set of objects. One query measures many sets, so each measurement
// touches only the objects near its set, and restores the shared scratch arrays afterwards.

import { type Graph, memoized } from "../snapshot/graph.ts";
import { liveness, rootPaths } from "./liveness.ts";

type Measure = (nodes: readonly number[]) => number;

export function sizeOf(graph: Graph, nodes: readonly number[]): number {
  return nodes.reduce((sum, node) => sum + graph.size[node]!, 0);
}

/** Appends to the worklist `nodes` each target that `enter` accepts. It must accept none twice. */
function walk(
  { firstEdge, target }: Graph,
  nodes: number[],
  enter: (to: number, edge: number) => boolean,
): number[] {
  for (const node of nodes) {
    for (let edge = firstEdge[node]!; edge < firstEdge[node + 1]!; edge++) {
      if (enter(target[edge]!, edge)) nodes.push(target[edge]!);
    }
  }
  return nodes;
}

/**
 * Measures the bytes that would be freed if a set of live objects were removed.
 *
 * Only an object whose shortest path goes through the set can be freed. Among those, this is trial
 * deletion, as in CPython's collector: subtract the references that they hold themselves, and
 * whatever still has a reference survives, along with all that it reaches.
 */
export const freedWith = memoized((graph): Measure => {
  const { via } = rootPaths(graph);
  const isLive = liveness(graph);
  const references = graph.outside.slice();
  const count = (nodes: number[], change: number) =>
    walk(graph, nodes, (to) => (references[to]! += change, false));
  count(graph.select((node) => isLive[node] === 1), 1);
  const [SAFE, REMOVED, AT_RISK] = [0, 1, 2];
  const state = new Uint8Array(graph.objects);
  const transition = (node: number, from: number, to: number): boolean => {
    if (state[node] !== from) return false;
    state[node] = to;
    return true;
  };

  return (nodes) => {
    for (const node of nodes) state[node] = REMOVED;
    const subtree = walk(
      graph,
      [...nodes],
      (to, edge) => via[to] === edge && transition(to, SAFE, AT_RISK),
    );
    count(subtree, -1);
    const survivors = subtree.filter((node) =>
      references[node]! > 0 && transition(node, AT_RISK, SAFE)
    );
    walk(graph, survivors, (to) => transition(to, AT_RISK, SAFE));
    count(subtree, 1);
    for (const node of subtree) state[node] = SAFE;
    return sizeOf(graph, subtree) - sizeOf(graph, survivors);
  };
});

/** Measures the bytes of a set of dead objects and of every dead object that they reach. */
export const deadHeldBy = memoized((graph): Measure => {
  const isVisited = liveness(graph).slice();
  const visit = (node: number): boolean => {
    if (isVisited[node]) return false;
    isVisited[node] = 1;
    return true;
  };
  return (nodes) => {
    const held = walk(graph, nodes.filter(visit), visit);
    for (const node of held) isVisited[node] = 0;
    return sizeOf(graph, held);
  };
});
