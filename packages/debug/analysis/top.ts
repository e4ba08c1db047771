import { type Graph, NONE } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { dominators, retainedSizes } from "./dominators.ts";
import { isImplementationDetail, pathTo } from "./paths.ts";
import { type Resident, residentSize } from "./resident.ts";
import { DEFAULT_LIMIT, type ListOptions } from "./why.ts";

/** The objects of one type. Sizes are in bytes. */
export interface TypeTotal {
  /** The type's name. */
  type: string;
  /** The number of objects of this type. */
  count: number;
  /** The sum of the objects' shallow sizes. */
  size: number;
  /** The sum of the objects' retained sizes. An object that is nested in another counts once. */
  retained: number;
}

/** An object with a large retained size. */
export interface Retainer {
  /** The shortest path from a root to the object. */
  path: string;
  /** The object's address. */
  address: string;
  /** The object's retained size: the bytes that would be freed with it. */
  retained: number;
}

/** A breakdown of a snapshot's memory. */
export interface Top {
  /** How many objects there are in all. */
  objects: number;
  /** The size of all objects, in bytes. */
  size: number;
  /** The process's resident size, if the snapshot has it. */
  resident?: Resident;
  /** The types, largest first. */
  types: TypeTotal[];
  /** The objects that retain the most. */
  retainers: Retainer[];
}

/** Options for {@linkcode top}. */
export interface TopOptions extends ListOptions {
  /** The figure by which types are ranked. The default is `retained`. */
  readonly sort?: "retained" | "size" | "count";
}

/**
 * Counts the objects by type, and finds the objects with the largest retained sizes.
 *
 * @param snapshot The heap to measure.
 * @param options The maximum length of each list, and how to rank the types.
 * @returns The totals, the largest types and the largest retainers.
 * @throws {TypeError} If `snapshot` is not from `takeSnapshot` or `readSnapshot`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { takeSnapshot, top } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * using numbers = gc.heap.list(Array(1000).fill(0));
 * const { retainers } = top(takeSnapshot(gc, { roots: { numbers } }));
 * assert.equal(retainers[0]?.path, "numbers -> list");
 * ```
 */
export function top(
  snapshot: Snapshot,
  { limit = DEFAULT_LIMIT, sort = "retained" }: TopOptions = {},
): Top {
  const graph = graphOf(snapshot);
  const { node } = dominators(graph);
  const retained = retainedSizes(graph);
  const totals = totalsByType(graph);
  forEachOutermost(graph, (each) => totals.get(graph.type[each]!)!.retained += retained[each]!);
  const size = graph.size.reduce((sum, each) => sum + each, 0);
  // The order is depth-first, so a holder comes before an object with the same retained size.
  const listed = node.subarray(1).filter((each) => !isImplementationDetail(graph, each));
  return {
    objects: graph.objects,
    size,
    ...graph.resident ? { resident: residentSize(graph.resident, size) } : {},
    types: [...totals.values()].sort((a, b) => b[sort] - a[sort]).slice(0, limit),
    retainers: largest(listed, retained, limit).map((each) => ({
      path: pathTo(graph, each),
      address: graph.addressOf(each),
      retained: retained[each]!,
    })),
  };
}

/** Returns the totals keyed by the type's index in `strings`. `retained` is left at 0. */
export function totalsByType(graph: Graph): Map<number, TypeTotal> {
  const totals = new Map<number, TypeTotal>();
  for (let node = 0; node < graph.objects; node++) {
    const type = graph.type[node]!;
    const total = totals.get(type) ?? { type: graph.typeOf(node), count: 0, size: 0, retained: 0 };
    if (total.count === 0) totals.set(type, total);
    total.count++;
    total.size += graph.size[node]!;
  }
  return totals;
}

/** Visits each object that no object of the same type dominates, so that no bytes count twice. */
function forEachOutermost(graph: Graph, visit: (object: number) => void): void {
  const { node, dominator } = dominators(graph);
  const firstChild = new Int32Array(node.length).fill(NONE);
  const sibling = new Int32Array(node.length);
  for (let w = node.length - 1; w > 0; w--) {
    sibling[w] = firstChild[dominator[w]!]!;
    firstChild[dominator[w]!] = w;
  }
  const ancestorsOfType = new Int32Array(graph.strings.length);
  for (let w = 0; w !== 0 || firstChild[0] !== NONE;) {
    const child = firstChild[w]!;
    if (child === NONE) {
      ancestorsOfType[graph.type[node[w]!]!]!--;
      w = dominator[w]!;
    } else {
      firstChild[w] = sibling[child]!;
      if (ancestorsOfType[graph.type[node[child]!]!]!++ === 0) visit(node[child]!);
      w = child;
    }
  }
}

function largest(nodes: Int32Array, values: Float64Array, limit: number): number[] {
  const sorted = new Float64Array(nodes).map((node) => values[node]!).sort();
  const least = sorted[Math.max(0, sorted.length - limit)] ?? Infinity;
  return [...nodes.filter((node) => values[node]! >= least)]
    .sort((a, b) => values[b]! - values[a]!).slice(0, limit);
}
