// The bytes that go with a set of objects. A question has many sets, so each costs only what it
// touches, and the marks are left clean for the next.

import { derived, type Graph } from "../snapshot/graph.ts";
import { liveness, rootPaths } from "./liveness.ts";

type Measure = (nodes: readonly number[]) => number;

export function sizeOf(graph: Graph, nodes: readonly number[]): number {
  return nodes.reduce((sum, node) => sum + graph.size[node]!, 0);
}

/** Extends `nodes` along each reference that `enter` accepts, which it must do once per target. */
function spread(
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
 * The bytes that would die if some live objects all went. Only what has one of them on its shortest
 * path is at risk, and of that, whatever is also referred to from elsewhere is spared.
 */
export const freedWith = derived((graph): Measure => {
  const { via } = rootPaths(graph);
  const isLive = liveness(graph);
  const references = graph.outside.slice();
  const count = (nodes: number[], change: number) =>
    spread(graph, nodes, (to) => (references[to]! += change, false));
  count(graph.select((node) => isLive[node] === 1), 1);
  const [SAFE, GONE, AT_RISK] = [0, 1, 2];
  const state = new Uint8Array(graph.objects);
  const move = (node: number, from: number, to: number): boolean => {
    if (state[node] !== from) return false;
    state[node] = to;
    return true;
  };

  return (nodes) => {
    for (const node of nodes) state[node] = GONE;
    const below = spread(
      graph,
      [...nodes],
      (to, edge) => via[to] === edge && move(to, SAFE, AT_RISK),
    );
    count(below, -1);
    const spared = below.filter((node) => references[node]! > 0 && move(node, AT_RISK, SAFE));
    spread(graph, spared, (to) => move(to, AT_RISK, SAFE));
    count(below, 1);
    for (const node of below) state[node] = SAFE;
    return sizeOf(graph, below) - sizeOf(graph, spared);
  };
});

/** The bytes of some dead objects, and of all the dead that they reach. */
export const deadHeldBy = derived((graph): Measure => {
  const isClosed = liveness(graph).slice();
  const close = (node: number): boolean => {
    if (isClosed[node]) return false;
    isClosed[node] = 1;
    return true;
  };
  return (nodes) => {
    const held = spread(graph, nodes.filter(close), close);
    for (const node of held) isClosed[node] = 0;
    return sizeOf(graph, held);
  };
});
