import { derived, FROZEN, type Graph, NONE, UNTRACKED } from "../snapshot/graph.ts";

/** A breadth-first forest, which can be grown from more roots. */
export class Search {
  /** The objects reached, each after its parent. */
  readonly order: Int32Array;
  readonly parent: Int32Array;
  /** The reference by which each was reached; {@linkcode NONE} for a root. */
  readonly via: Int32Array;
  readonly isReached: Uint8Array;
  readonly #graph: Graph;
  count = 0;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.order = new Int32Array(graph.objects);
    this.parent = new Int32Array(graph.objects).fill(NONE);
    this.via = new Int32Array(graph.objects).fill(NONE);
    this.isReached = new Uint8Array(graph.objects);
  }

  growFrom(isRoot: (node: number) => boolean): this {
    const { objects, firstEdge, target } = this.#graph;
    let next = this.count;
    for (let node = 0; node < objects; node++) {
      if (!this.isReached[node] && isRoot(node)) this.#reach(node);
    }
    for (; next < this.count; next++) {
      const node = this.order[next]!;
      for (let edge = firstEdge[node]!; edge < firstEdge[node + 1]!; edge++) {
        const to = target[edge]!;
        if (this.isReached[to]) continue;
        this.parent[to] = node;
        this.via[to] = edge;
        this.#reach(to);
      }
    }
    return this;
  }

  #reach(node: number): void {
    this.isReached[node] = 1;
    this.order[this.count++] = node;
  }
}

/** 1 for each object that something outside the graph holds, directly or not. */
export const liveness = derived((graph) =>
  new Search(graph).growFrom((node) => graph.outside[node]! > 0).isReached
);

/** Shortest paths to the live objects: from a root with a name where there is one. */
export const rootPaths = derived((graph) => {
  const isLive = liveness(graph);
  return new Search(graph)
    .growFrom((node) => graph.rootName[node] !== 0 && isLive[node] === 1)
    .growFrom((node) => graph.outside[node]! > 0);
});

/** Whether no collection examines the object, so that its references count as outside ones. */
function isUnexamined(graph: Graph, node: number): boolean {
  return graph.generation[node] === FROZEN || graph.generation[node] === UNTRACKED;
}

/** 1 for each object that a full collection would find unreachable. */
export const unreachability = derived((graph) =>
  new Search(graph).growFrom((node) => graph.outside[node]! > 0 || isUnexamined(graph, node))
    .isReached.map((isReached) => 1 - isReached)
);
