// Follows holders through one process's snapshots. A path will not do for that, since any running
// function can offer a shorter one. So they hang from anchors, which are known by their addresses:
// the objects of the last snapshot that hold much, and were there at the end of the warm-up.
// A holder is one attribute, global or variable of the anchors with one pattern, or all their
// items. What no anchor reaches belongs to its root, which is known by name, since frames come and
// go.

import { commonestSite } from "../analysis/groups.ts";
import type { Amount } from "../analysis/holder_table.ts";
import { rootPaths } from "../analysis/liveness.ts";
import { pathTo, placeOf, rootText } from "../analysis/paths.ts";
import { patternsIn } from "../analysis/patterns.ts";
import { type Graph, Kind, NONE } from "../snapshot/graph.ts";

const MIN_BYTES = 8192;
const MAX_ANCHORS = 20_000;
const NAMED_KINDS: readonly number[] = [Kind.attribute, Kind.global, Kind.variable];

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

interface Sharing {
  /** For each object, a number that stands for the same holder in every snapshot. */
  readonly holderOf: Int32Array;
  /** None for an anchor. */
  readonly parent: Int32Array;
  readonly order: number[];
}

export class Holders {
  /** By address. The heaviest rank first, and win a tie for an object. */
  readonly #anchors = new Map<number, { type: string; holder: number; rank: number }>();
  readonly #numbers = new Map<string, number>();
  readonly #last: Graph;
  readonly #isOld: Uint8Array;
  /** Each object's bytes, with those of all whose shortest path goes through it. */
  readonly #weights: Float64Array;

  constructor(afterWarmUp: Graph, last: Graph) {
    this.#last = last;
    this.#isOld = survivors(afterWarmUp, last);
    const { order, count, parent, isReached } = rootPaths(last);
    const weights = this.#weights = addedUpwards(
      last.size.slice(),
      order.subarray(0, count),
      parent,
    );
    last.select((node) => weights[node]! >= MIN_BYTES && !!this.#isOld[node] && !!isReached[node])
      .filter((node) => holdsAnything(last, node) && last.typeOf(node) !== "frame")
      .sort((a, b) => weights[b]! - weights[a]!).slice(0, MAX_ANCHORS)
      .forEach((node, rank) => {
        const holder = this.#numberOf(this.#patternOf(node));
        this.#anchors.set(last.address[node]!, { type: last.typeOf(node), holder, rank });
      });
  }

  /** Drops the anchors that a snapshot lacks: their addresses were only used again. True if any. */
  keepThoseIn(graph: Graph): boolean {
    const present = new Set(this.#anchorsIn(graph).map((node) => graph.address[node]!));
    const missing = [...this.#anchors.keys()].filter((address) => !present.has(address));
    for (const address of missing) this.#anchors.delete(address);
    return missing.length > 0;
  }

  /** What each holder has in a snapshot. An object counts for the nearest one. */
  amountsIn(graph: Graph): Map<number, Amount> {
    const { holderOf, order } = this.#share(graph);
    const amounts = new Map<number, { count: number; size: number }>();
    for (const node of order) {
      const amount = amounts.get(holderOf[node]!) ?? { count: 0, size: 0 };
      if (amount.count++ === 0) amounts.set(holderOf[node]!, amount);
      amount.size += graph.size[node]!;
    }
    return amounts;
  }

  /** Gives, for a holder and the bytes that it has gained, where those are. */
  gains(): (holder: number, growth: number) => Gain {
    const { holderOf, parent, order } = this.#share(this.#last);
    const newBytes = this.#last.size.map((size, node) => this.#isOld[node] ? 0 : size);
    addedUpwards(newBytes, order, parent);
    const total = (nodes: number[]) => nodes.reduce((sum, node) => sum + newBytes[node]!, 0);
    return (holder, growth) => {
      const members = order.filter((node) => holderOf[node] === holder);
      const anchors = members.filter((node) => parent[node] === NONE);
      const byPattern = new Map<string, number[]>();
      for (const node of members) {
        if (parent[node] === NONE || parent[parent[node]!] !== NONE) continue;
        const pattern = this.#patternOf(node);
        byPattern.get(pattern)?.push(node) ?? byPattern.set(pattern, [node]);
      }
      const [most = []] = [...byPattern.values()].sort((a, b) => total(b) - total(a));
      const isInPlace = anchors.length > 0 && total(most) < growth / 4;
      return this.#describe(isInPlace ? anchors : most);
    };
  }

  #describe(nodes: number[]): Gain {
    const [graph, weights] = [this.#last, this.#weights];
    const node = nodes.reduce((best, each) => weights[each]! > weights[best]! ? each : best);
    const place = placeOf(graph, node);
    return {
      pattern: this.#patternOf(node),
      path: pathTo(graph, node),
      type: graph.typeOf(node),
      address: graph.addressOf(node),
      ...place ? { place } : {},
      ...commonestSite(graph, nodes),
    };
  }

  #patternOf(node: number): string {
    return patternsIn(this.#last, rootPaths(this.#last))(node).text;
  }

  #numberOf(name: string): number {
    if (!this.#numbers.has(name)) this.#numbers.set(name, this.#numbers.size);
    return this.#numbers.get(name)!;
  }

  /** By rank. */
  #anchorsIn(graph: Graph): number[] {
    const anchorAt = (node: number) => this.#anchors.get(graph.address[node]!);
    return graph.select((node) => anchorAt(node)?.type === graph.typeOf(node))
      .sort((a, b) => anchorAt(a)!.rank - anchorAt(b)!.rank);
  }

  /** A breadth-first search from all the anchors at once, and then from the roots that are left. */
  #share(graph: Graph): Sharing {
    const holderOf = new Int32Array(graph.objects).fill(NONE);
    const parent = holderOf.slice();
    const order: number[] = [];
    const spreadFrom = (starts: number[], holderFor: (node: number) => number) => {
      let next = order.length;
      for (const node of starts) {
        holderOf[node] = holderFor(node);
        order.push(node);
      }
      for (; next < order.length; next++) {
        const node = order[next]!;
        for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
          const to = graph.target[edge]!;
          if (holderOf[to] !== NONE) continue;
          holderOf[to] = parent[node] === NONE && NAMED_KINDS.includes(graph.kind[edge]!)
            ? this.#numberOf(`${holderOf[node]} ${graph.strings[graph.label[edge]!]}`)
            : holderOf[node]!;
          parent[to] = node;
          order.push(to);
        }
      }
    };
    spreadFrom(this.#anchorsIn(graph), (node) => this.#anchors.get(graph.address[node]!)!.holder);
    spreadFrom(
      graph.select((node) =>
        holderOf[node] === NONE && graph.rootName[node] !== 0 && graph.outside[node]! > 0
      ),
      (node) => this.#numberOf(rootText(graph, node, true)),
    );
    return { holderOf, parent, order };
  }
}

/** A large string or buffer makes a poor anchor, since its address soon goes to another. */
function holdsAnything({ firstEdge }: Graph, node: number): boolean {
  return firstEdge[node + 1]! > firstEdge[node]!;
}

/** Adds each object's amount to all its ancestors'. In `order`, each comes after its parent. */
function addedUpwards(
  amounts: Float64Array,
  order: ArrayLike<number>,
  parent: Int32Array,
): Float64Array {
  for (let i = order.length - 1; i >= 0; i--) {
    const node = order[i]!;
    if (parent[node] !== NONE) amounts[parent[node]!]! += amounts[node]!;
  }
  return amounts;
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
