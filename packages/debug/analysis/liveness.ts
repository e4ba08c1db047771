import { derived, FROZEN, type Graph, Kind, NONE, UNTRACKED } from "../snapshot/graph.ts";

/** A breadth-first forest, which can be grown from more roots. Hidden steps have no length. */
export class Search {
  /** The objects reached, each after its parent. */
  readonly order: Int32Array;
  readonly parent: Int32Array;
  /** The reference by which each was reached; {@linkcode NONE} for a root. */
  readonly via: Int32Array;
  readonly isReached: Uint8Array;
  readonly #graph: Graph;
  readonly #isCut: Uint8Array | undefined;
  count = 0;

  /** `isCut` is 1 for each reference that is not to be followed. */
  constructor(graph: Graph, isCut?: Uint8Array) {
    this.#graph = graph;
    this.#isCut = isCut;
    this.order = new Int32Array(graph.objects);
    this.parent = new Int32Array(graph.objects).fill(NONE);
    this.via = new Int32Array(graph.objects).fill(NONE);
    this.isReached = new Uint8Array(graph.objects);
  }

  growFrom(isRoot: (node: number) => boolean): this {
    return this.growFromNodes(this.#graph.select((node) => !this.isReached[node] && isRoot(node)));
  }

  growFromNodes(roots: Iterable<number>): this {
    const { firstEdge } = this.#graph;
    let next = this.count;
    for (const node of roots) {
      if (this.isReached[node]) continue;
      this.isReached[node] = 1;
      this.order[this.count++] = node;
    }
    this.#followHidden(next);
    for (; next < this.count; next++) {
      const node = this.order[next]!;
      const firstNew = this.count;
      for (let edge = firstEdge[node]!; edge < firstEdge[node + 1]!; edge++) {
        this.#follow(node, edge);
      }
      this.#followHidden(firstNew);
    }
    return this;
  }

  #followHidden(from: number): void {
    const { firstEdge, kind } = this.#graph;
    for (let i = from; i < this.count; i++) {
      const node = this.order[i]!;
      for (let edge = firstEdge[node]!; edge < firstEdge[node + 1]!; edge++) {
        if (kind[edge] === Kind.hidden) this.#follow(node, edge);
      }
    }
  }

  #follow(node: number, edge: number): void {
    const to = this.#graph.target[edge]!;
    if (this.isReached[to] || this.#isCut?.[edge]) return;
    this.parent[to] = node;
    this.via[to] = edge;
    this.isReached[to] = 1;
    this.order[this.count++] = to;
  }
}

/** 1 for each object that something outside the graph holds, directly or not. */
export const liveness: (graph: Graph) => Uint8Array = derived((graph) =>
  new Search(graph).growFrom((node) => graph.outside[node]! > 0).isReached
);

/** Shortest paths to the live objects: from a root with a name where there is one. */
export function searchFromRoots(graph: Graph, isCut?: Uint8Array): Search {
  const isLive = liveness(graph);
  return new Search(graph, isCut)
    .growFrom((node) => graph.rootName[node] !== 0 && isLive[node] === 1)
    .growFrom((node) => graph.outside[node]! > 0);
}

export const rootPaths = derived((graph) => searchFromRoots(graph));

/** Whether no collection examines the object, so that its references count as outside ones. */
function isUnexamined(graph: Graph, node: number): boolean {
  return graph.generation[node] === FROZEN || graph.generation[node] === UNTRACKED;
}

/** 1 for each object that a full collection would find unreachable. */
export const unreachability: (graph: Graph) => Uint8Array = derived((graph) =>
  new Search(graph).growFrom((node) => graph.outside[node]! > 0 || isUnexamined(graph, node))
    .isReached.map((isReached) => 1 - isReached)
);
