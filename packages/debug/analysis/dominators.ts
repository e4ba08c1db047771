// Lengauer and Tarjan's algorithm, without recursion. It works on depth-first numbers, where 0 is
// an added root that holds every object with an outside reference, and then the dead ones.

import { derived, type Graph, NONE } from "../snapshot/graph.ts";
import { liveness } from "./liveness.ts";

export interface Dominators {
  /** The object that has each number. Each comes after its dominator. */
  readonly node: Int32Array;
  /** By number: the number of the nearest object that every path to it goes through. */
  readonly dominator: Int32Array;
}

interface Numbering {
  readonly node: Int32Array;
  readonly number: Int32Array;
  readonly parent: Int32Array;
}

export const dominators = derived((graph): Dominators => {
  const numbering = numberDepthFirst(graph);
  const { node, parent } = numbering;
  const { first, sources } = predecessors(graph, numbering.number);
  const count = node.length;
  const semi = node.map((_, i) => i);
  const dominator = new Int32Array(count);
  const forest = new Forest(semi);
  const bucket = new Int32Array(count).fill(NONE);
  const nextInBucket = new Int32Array(count);

  for (let w = count - 1; w > 0; w--) {
    if (parent[w] === 0 || graph.outside[node[w]!]! > 0) semi[w] = 0;
    for (let i = first[w]!; i < first[w + 1]! && semi[w] !== 0; i++) {
      semi[w] = Math.min(semi[w]!, semi[forest.lowestAbove(sources[i]!)]!);
    }
    nextInBucket[w] = bucket[semi[w]!]!;
    bucket[semi[w]!] = w;
    const above = parent[w]!;
    forest.link(w, above);
    for (let v = bucket[above]!; v !== NONE; v = nextInBucket[v]!) {
      const lowest = forest.lowestAbove(v);
      dominator[v] = semi[lowest]! < semi[v]! ? lowest : above;
    }
    bucket[above] = NONE;
  }
  for (let w = 1; w < count; w++) {
    if (dominator[w] !== semi[w]) dominator[w] = dominator[dominator[w]!]!;
  }
  return { node, dominator };
});

function numberDepthFirst(graph: Graph): Numbering {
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

/** The numbers that refer to number w are `sources` from `first[w]` up to `first[w + 1]`. */
function predecessors(
  graph: Graph,
  number: Int32Array,
): { first: Int32Array; sources: Int32Array } {
  const { objects, references, firstEdge, target } = graph;
  const isLive = liveness(graph);
  const first = new Int32Array(objects + 3);
  const forEachEdge = (action: (from: number, to: number) => void) => {
    for (let from = 0; from < objects; from++) {
      for (let edge = firstEdge[from]!; edge < firstEdge[from + 1]!; edge++) {
        // Garbage is about to go, so it shares in the holding of nothing that is alive.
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

/** The part of the depth-first tree that has been processed, with its paths compressed. */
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

  /** Of `v` and its ancestors below the top, the one with the lowest semidominator. */
  lowestAbove(v: number): number {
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
