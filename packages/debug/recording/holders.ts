// Follows holders through one process's snapshots. A path will not do for that, since any running
// function can offer a shorter one. So a holder is known by its address: it is an object of the last
// snapshot that holds much, and was there at the end of the warm-up.

import { commonestSite } from "../analysis/groups.ts";
import { rootPaths } from "../analysis/liveness.ts";
import { pathTo, placeOf } from "../analysis/paths.ts";
import { patternsIn } from "../analysis/patterns.ts";
import { type Graph, NONE } from "../snapshot/graph.ts";

const MIN_BYTES = 8192;
const MAX_ANCHORS = 20_000;

/** What a holder has gained, in the last snapshot. */
export interface Gain {
  /** Such as `app.SESSIONS[*]`. */
  readonly pattern: string;
  /** The path of one object with that pattern, with its type and address. */
  readonly path: string;
  readonly type: string;
  readonly address: string;
  /** The last frame, generator, task or function on the way. */
  readonly place?: string;
  readonly allocatedAt?: string;
}

export class Holders {
  /** For each holder, its objects in the last snapshot. They share a pattern. */
  readonly #groups: number[][];
  /** By address. The heaviest come first, and win a tie for an object. */
  readonly #anchors = new Map<number, { type: string; holder: number; rank: number }>();
  readonly #last: Graph;
  readonly #isOld: Uint8Array;
  /** Each object's bytes, with those of all whose shortest path goes through it. */
  readonly #weights: Float64Array;

  constructor(afterWarmUp: Graph, last: Graph) {
    this.#last = last;
    this.#isOld = survivors(afterWarmUp, last);
    const search = rootPaths(last);
    const weights = this.#weights = last.size.slice();
    for (const node of search.order.slice(0, search.count).reverse()) {
      if (search.parent[node] !== NONE) weights[search.parent[node]!]! += weights[node]!;
    }
    const anchors = last.select((node) =>
      weights[node]! >= MIN_BYTES && this.#isOld[node] === 1 && search.isReached[node] === 1
    ).sort((a, b) => weights[b]! - weights[a]!).slice(0, MAX_ANCHORS);
    const patternOf = patternsIn(last, search);
    const holders = new Map<string, number>();
    this.#groups = [];
    anchors.forEach((node, rank) => {
      const { text } = patternOf(node);
      if (!holders.has(text)) holders.set(text, this.#groups.push([]) - 1);
      const holder = holders.get(text)!;
      this.#groups[holder]!.push(node);
      this.#anchors.set(last.address[node]!, { type: last.typeOf(node), holder, rank });
    });
  }

  get count(): number {
    return this.#groups.length;
  }

  /** Each holder's bytes in a snapshot. An object counts for the nearest one. */
  sizesIn(graph: Graph): Float64Array {
    const sizes = new Float64Array(this.count);
    this.#share(graph).holderOf.forEach((holder, node) => {
      if (holder !== NONE) sizes[holder]! += graph.size[node]!;
    });
    return sizes;
  }

  /** For some holders, with the bytes that each has gained: where those are. */
  gains(growths: ReadonlyMap<number, number>): Map<number, Gain> {
    const [graph, isOld] = [this.#last, this.#isOld];
    const { holderOf, parent, order } = this.#share(graph);
    const patternOf = patternsIn(graph, rootPaths(graph));
    const fresh = graph.size.map((size, node) => isOld[node] ? 0 : size);
    const newcomers = new Map(
      [...growths.keys()].map((holder) => [holder, new Map<string, number[]>()]),
    );
    for (const node of order.reverse()) {
      if (parent[node] === NONE) continue;
      fresh[parent[node]!]! += fresh[node]!;
      const byPattern = newcomers.get(holderOf[node]!);
      // An object that is new at an old address passes for old, so any child of a holder will do.
      if (!byPattern || parent[parent[node]!] !== NONE || fresh[node] === 0) continue;
      const { text } = patternOf(node);
      byPattern.get(text)?.push(node) ?? byPattern.set(text, [node]);
    }
    const total = (nodes: number[]) => nodes.reduce((sum, node) => sum + fresh[node]!, 0);
    return new Map([...newcomers].map(([holder, byPattern]) => {
      const [most = []] = [...byPattern.values()].sort((a, b) => total(b) - total(a));
      const isInPlace = total(most) < growths.get(holder)! / 4;
      return [holder, this.#describe(isInPlace ? this.#groups[holder]! : most)];
    }));
  }

  #describe(nodes: number[]): Gain {
    const [graph, weights] = [this.#last, this.#weights];
    const node = nodes.reduce((best, each) => weights[each]! > weights[best]! ? each : best);
    const place = placeOf(graph, node);
    return {
      pattern: patternsIn(graph, rootPaths(graph))(node).text,
      path: pathTo(graph, node),
      type: graph.typeOf(node),
      address: graph.addressOf(node),
      ...place ? { place } : {},
      ...commonestSite(graph, nodes),
    };
  }

  /** A breadth-first search from all the holders at once. */
  #share(graph: Graph): { holderOf: Int32Array; parent: Int32Array; order: number[] } {
    const anchorAt = (node: number) => this.#anchors.get(graph.address[node]!);
    const order = graph.select((node) => anchorAt(node)?.type === graph.typeOf(node))
      .sort((a, b) => anchorAt(a)!.rank - anchorAt(b)!.rank);
    const holderOf = new Int32Array(graph.objects).fill(NONE);
    const parent = holderOf.slice();
    for (const node of order) holderOf[node] = anchorAt(node)!.holder;
    for (const node of order) {
      for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
        const to = graph.target[edge]!;
        if (holderOf[to] !== NONE) continue;
        holderOf[to] = holderOf[node]!;
        parent[to] = node;
        order.push(to);
      }
    }
    return { holderOf, parent, order };
  }
}

/** 1 for each object of `later` whose address had one of its type in `earlier`. */
function survivors(earlier: Graph, later: Graph): Uint8Array {
  const types = new Map<number, string>();
  earlier.address.forEach((address, node) => types.set(address, earlier.typeOf(node)));
  return Uint8Array.from(
    later.address,
    (address, node) => +(types.get(address) === later.typeOf(node)),
  );
}
