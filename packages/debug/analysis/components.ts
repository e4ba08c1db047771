import { type Graph, NONE } from "../snapshot/graph.ts";

/** A strongly connected component that contains at least one cycle. */
export interface Cycle {
  readonly members: number[];
  /** The back edges of the depth-first search. Removing them all would break every cycle. */
  readonly backEdges: [holder: number, edge: number][];
}

/** Finds the cycles among the included objects, with an iterative form of Tarjan's algorithm. */
export function* cyclesAmong(graph: Graph, isIncluded: (node: number) => boolean): Iterable<Cycle> {
  const { objects, firstEdge, target } = graph;
  const index = new Int32Array(objects);
  const lowlink = new Int32Array(objects);
  const parent = new Int32Array(objects);
  const nextEdge = firstEdge.slice(0, objects);
  // A node's state is 0 until it is visited. It is ON_PATH while its edges are being explored, and
  // then ON_STACK until its component is complete.
  const [ON_PATH, ON_STACK, DONE] = [1, 2, 3];
  const state = new Uint8Array(objects);
  const stack: number[] = [];
  const backEdges: Cycle["backEdges"] = [];
  let last = 0;
  const enter = (node: number, from: number): number => {
    index[node] = lowlink[node] = ++last;
    parent[node] = from;
    state[node] = ON_PATH;
    stack.push(node);
    return node;
  };

  for (let start = 0; start < objects; start++) {
    if (state[start] !== 0 || !isIncluded(start)) continue;
    for (let node = enter(start, NONE); node !== NONE;) {
      if (nextEdge[node]! < firstEdge[node + 1]!) {
        const edge = nextEdge[node]!++;
        const to = target[edge]!;
        if (state[to] === ON_PATH) backEdges.push([node, edge]);
        if (state[to] === 0 && isIncluded(to)) node = enter(to, node);
        else if (state[to] === ON_PATH || state[to] === ON_STACK) {
          lowlink[node] = Math.min(lowlink[node]!, index[to]!);
        }
        continue;
      }
      state[node] = ON_STACK;
      if (lowlink[node] === index[node]) {
        const members = stack.splice(stack.lastIndexOf(node));
        for (const member of members) state[member] = DONE;
        const start = backEdges.findLastIndex(([holder]) => state[holder] !== DONE) + 1;
        if (start < backEdges.length) yield { members, backEdges: backEdges.splice(start) };
      }
      const caller = parent[node]!;
      if (caller !== NONE) lowlink[caller] = Math.min(lowlink[caller]!, lowlink[node]!);
      node = caller;
    }
  }
}
