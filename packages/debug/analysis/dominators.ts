// The dominator tree and retained sizes, by an iterative form of the Lengauer-Tarjan algorithm.
//
// The algorithm works on depth-first numbers. Number 0 is a virtual root. It refers to every object
// that has an external reference, and then to the dead objects that those do not reach.

import { type Graph, memoized, NONE } from "../snapshot/graph.ts";
import { liveness } from "./liveness.ts";

interface Dominators {
  /** The object for each depth-first number. An object comes after its dominator. */
  readonly node: Int32Array;
  /** The immediate dominator of each number: the last object that every path to it goes through. */
  readonly dominator: Int32Array;
}

export const dominators = memoized((graph): Dominators => {
  const { node, number, parent } = numberDepthFirst(graph);
  const { first, sources } = predecessors(graph, number);
  const count = node.length;
  const semi = node.map((_, i) => i);
  const dominator = new Int32Array(count);
  const forest = new Forest(semi);
  const bucket = new Int32Array(count).fill(NONE);
  const nextInBucket = new Int32Array(count);

  for (let w = count - 1; w > 0; w--) {
    if (parent[w] === 0 || graph.outside[node[w]!]! > 0) semi[w] = 0;
    for (let i = first[w]!; i < first[w + 1]! && semi[w] !== 0; i++) {
      semi[w] = Math.min(semi[w]!, semi[forest.evaluate(sources[i]!)]!);
    }
    nextInBucket[w] = bucket[semi[w]!]!;
    bucket[semi[w]!] = w;
    const above = parent[w]!;
    forest.link(w, above);
    for (let v = bucket[above]!; v !== NONE; v = nextInBucket[v]!) {
      const lowest = forest.evaluate(v);
      dominator[v] = semi[lowest]! < semi[v]! ? lowest : above;
    }
    bucket[above] = NONE;
  }
  for (let w = 1; w < count; w++) {
    if (dominator[w] !== semi[w]) dominator[w] = dominator[dominator[w]!]!;
  }
  return { node, dominator };
});

/** The retained size of each object: its own bytes and those of every object that it dominates. */
export const retainedSizes: (graph: Graph) => Float64Array = memoized((graph) => {
  const { node, dominator } = dominators(graph);
  const retained = graph.size.slice();
  for (let w = node.length - 1; w > 0; w--) {
    if (dominator[w] !== 0) retained[node[dominator[w]!]!]! += retained[node[w]!]!;
  }
  return retained;
});

function numberDepthFirst(graph: Graph): Record<"node" | "number" | "parent", Int32Array> {
  const { objects, firstEdge, target, outside } = graph;
  const node = new Int32Array(objects + 1).fill(NONE);
  const number = new Int32Array(objects);
  const parent = new Int32Array(objects + 1);
  const nextEdge = firstEdge.slice(0, objects);
  let last = 0;
  const visit = (object: number, from: number): number => {
    node[number[object] = ++last] = object;
    parent[last] = from;
    return last;
  };
  for (const rootsOnly of [true, false]) {
    for (let root = 0; root < objects; root++) {
      if (number[root] !== 0 || (rootsOnly && outside[root] === 0)) continue;
      for (let at = visit(root, 0); at !== 0;) {
        const object = node[at]!;
        if (nextEdge[object] === firstEdge[object + 1]) at = parent[at]!;
        else {
          const to = target[nextEdge[object]!++]!;
          if (number[to] === 0) at = visit(to, at);
        }
      }
    }
  }
  return { node, number, parent };
}

/** The predecessors of number w are the entries of `sources` from `first[w]` to `first[w + 1]`. */
function predecessors(graph: Graph, number: Int32Array): Record<"first" | "sources", Int32Array> {
  const { objects, references, firstEdge, target } = graph;
  const isLive = liveness(graph);
  const first = new Int32Array(objects + 3);
  const forEachEdge = (action: (from: number, to: number) => void) => {
    for (let from = 0; from < objects; from++) {
      for (let edge = firstEdge[from]!; edge < firstEdge[from + 1]!; edge++) {
        // Edges from dead to live objects are ignored, since garbage keeps nothing alive for long.
        if (isLive[from]! >= isLive[target[edge]!]!) action(number[from]!, number[target[edge]!]!);
      }
    }
  };
  forEachEdge((_, to) => first[to + 2]!++);
  for (let w = 1; w < first.length; w++) first[w]! += first[w - 1]!;
  const sources = new Int32Array(references);
  forEachEdge((from, to) => sources[first[to + 1]!++] = from);
  return { first, sources };
}

/** The algorithm's LINK and EVAL operations, with path compression. */
class Forest {
  readonly #semi: Int32Array;
  readonly #ancestor: Int32Array;
  readonly #lowest: Int32Array;
  readonly #path: Int32Array;

  constructor(semi: Int32Array) {
    this.#semi = semi;
    this.#ancestor = new Int32Array(semi.length).fill(NONE);
    this.#lowest = semi.slice();
    this.#path = new Int32Array(semi.length);
  }

  link(child: number, parent: number): void {
    this.#ancestor[child] = parent;
  }

  /** Returns the node with the lowest semidominator on the path from `v` to just below its root. */
  evaluate(v: number): number {
    const [ancestor, lowest, semi, path] = [this.#ancestor, this.#lowest, this.#semi, this.#path];
    if (ancestor[v] === NONE) return v;
    let length = 0;
    for (let at = v; ancestor[ancestor[at]!] !== NONE; at = ancestor[at]!) path[length++] = at;
    while (length > 0) {
      const at = path[--length]!;
      const above = ancestor[at]!;
      if (semi[lowest[above]!]! < semi[lowest[at]!]!) lowest[at] = lowest[above]!;
      ancestor[at] = ancestor[above]!;
    }
    return lowest[v]!;
  }
}
