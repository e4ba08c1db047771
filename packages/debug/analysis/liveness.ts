import { FROZEN, type Graph, Kind, memoized, NONE, UNTRACKED } from "../snapshot/graph.ts";

/**
 * A breadth-first search that can be resumed from further roots. Edges of `Kind.hidden` have length
 * zero, so that a path is as short as it looks when printed.
 */
export class Search {
  /** The first `count` entries are the objects reached so far, each after its parent. */
  readonly order: Int32Array;
  readonly parent: Int32Array;
  /** The edge by which each object was reached, or {@linkcode NONE} for a root. */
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

  addRootsWhere(isRoot: (node: number) => boolean): this {
    return this.addRoots(this.#graph.select((node) => !this.isReached[node] && isRoot(node)));
  }

  addRoots(roots: Iterable<number>): this {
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

/** Marks with 1 each object that is reachable from an external reference. */
export const liveness: (graph: Graph) => Uint8Array = memoized((graph) =>
  new Search(graph).addRootsWhere((node) => graph.outside[node]! > 0).isReached
);

/** Finds a shortest path to each live object, preferring the roots that have a name. */
export function searchFromRoots(graph: Graph, isCut?: Uint8Array): Search {
  const isLive = liveness(graph);
  return new Search(graph, isCut)
    .addRootsWhere((node) => graph.rootName[node] !== 0 && isLive[node] === 1)
    .addRootsWhere((node) => graph.outside[node]! > 0);
}

export const rootPaths = memoized((graph) => searchFromRoots(graph));

/**
 * Marks with 1 each object that a full collection would find unreachable. The collector does not
 * examine frozen or untracked objects, so it treats their references as external.
 */
export const unreachability: (graph: Graph) => Uint8Array = memoized((graph) => {
  const { outside, generation } = graph;
  const isRoot = (node: number) =>
    outside[node]! > 0 || generation[node] === FROZEN || generation[node] === UNTRACKED;
  return new Search(graph).addRootsWhere(isRoot).isReached.map((isReached) => 1 - isReached);
});
