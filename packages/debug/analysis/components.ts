import { type Graph, NONE } from "../snapshot/graph.ts";

/** Objects that all reach one another. */
export interface Cycle {
  readonly members: number[];
  /** Without these references, it would be no cycle. Each is a holder and its reference. */
  readonly closers: [holder: number, edge: number][];
}

/** Finds the cycles among some of the objects, by Tarjan's algorithm without recursion. */
export function* cyclesAmong(graph: Graph, isIncluded: (node: number) => boolean): Iterable<Cycle> {
  const { objects, firstEdge, target } = graph;
  const number = new Int32Array(objects);
  const lowest = new Int32Array(objects);
  const parent = new Int32Array(objects);
  const nextEdge = firstEdge.slice(0, objects);
  const [ON_PATH, WAITING, DONE] = [1, 2, 3];
  const state = new Uint8Array(objects);
  const waiting: number[] = [];
  const closers: Cycle["closers"] = [];
  let last = 0;
  const enter = (node: number, from: number): number => {
    number[node] = lowest[node] = ++last;
    parent[node] = from;
    state[node] = ON_PATH;
    waiting.push(node);
    return node;
  };

  for (let start = 0; start < objects; start++) {
    if (state[start] !== 0 || !isIncluded(start)) continue;
    for (let node = enter(start, NONE); node !== NONE;) {
      if (nextEdge[node]! < firstEdge[node + 1]!) {
        const edge = nextEdge[node]!++;
        const to = target[edge]!;
        if (state[to] === ON_PATH) closers.push([node, edge]);
        if (state[to] === 0 && isIncluded(to)) node = enter(to, node);
        else if (state[to] === ON_PATH || state[to] === WAITING) {
          lowest[node] = Math.min(lowest[node]!, number[to]!);
        }
        continue;
      }
      state[node] = WAITING;
      if (lowest[node] === number[node]) {
        const members = waiting.splice(waiting.lastIndexOf(node));
        for (const member of members) state[member] = DONE;
        const own = closers.splice(closers.findLastIndex(([holder]) => state[holder] !== DONE) + 1);
        if (own.length > 0) yield { members, closers: own };
      }
      const above = parent[node]!;
      if (above !== NONE) lowest[above] = Math.min(lowest[above]!, lowest[node]!);
      node = above;
    }
  }
}
