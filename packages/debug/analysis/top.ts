import { type Graph, NONE } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { dominators } from "./dominators.ts";
import { isPlumbing, pathTo } from "./paths.ts";
import { type Resident, residentSize } from "./resident.ts";
import { retainedSizes } from "./retained.ts";
import { DEFAULT_LIMIT, type ListOptions } from "./why.ts";

/** The objects of one type. Sizes are in bytes. */
export interface TypeTotal {
  /** The type's name. */
  type: string;
  /** How many there are. */
  count: number;
  /** Their own sizes. */
  size: number;
  /** Their sizes and those of all that is held only through one of them. */
  retained: number;
}

/** One object that holds much. */
export interface Retainer {
  /** How it is held. */
  path: string;
  /** Its address. */
  address: string;
  /** The bytes that would be freed with it. */
  retained: number;
}

/** Where the memory is. */
export interface Top {
  /** How many objects there are in all. */
  objects: number;
  /** Their bytes. */
  size: number;
  /** The process's resident size, if the snapshot has it. */
  resident?: Resident;
  /** The types, largest first. */
  types: TypeTotal[];
  /** The objects that retain the most. */
  retainers: Retainer[];
}

/** How to rank the types. */
export interface TopOptions extends ListOptions {
  /** By default `retained`. */
  readonly sort?: "retained" | "size" | "count";
}

/** Counts the objects by type, and finds what retains the most. */
export function top(
  snapshot: Snapshot,
  { limit = DEFAULT_LIMIT, sort = "retained" }: TopOptions = {},
): Top {
  const graph = graphOf(snapshot);
  const { node } = dominators(graph);
  const retained = retainedSizes(graph);
  const totals = totalsByType(graph);
  forEachOutermost(
    graph,
    (w) => totals.get(graph.type[node[w]!]!)!.retained += retained[node[w]!]!,
  );
  const size = graph.size.reduce((sum, each) => sum + each, 0);
  // In depth-first order, so that of two that retain as much the holder comes first.
  const listed = node.subarray(1).filter((each) => !isPlumbing(graph, each));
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

/** By the type's position in `strings`, with nothing retained yet. */
export function totalsByType(graph: Graph): Map<number, TypeTotal> {
  const totals = new Map<number, TypeTotal>();
  for (let node = 0; node < graph.objects; node++) {
    let total = totals.get(graph.type[node]!);
    if (!total) {
      totals.set(
        graph.type[node]!,
        total = { type: graph.typeOf(node), count: 0, size: 0, retained: 0 },
      );
    }
    total.count++;
    total.size += graph.size[node]!;
  }
  return totals;
}

/** Visits each object that none of its own type dominates, so that nothing is counted twice. */
function forEachOutermost(graph: Graph, visit: (number: number) => void): void {
  const { node, dominator } = dominators(graph);
  const firstChild = new Int32Array(node.length).fill(NONE);
  const sibling = new Int32Array(node.length);
  for (let w = node.length - 1; w > 0; w--) {
    sibling[w] = firstChild[dominator[w]!]!;
    firstChild[dominator[w]!] = w;
  }
  const open = new Int32Array(graph.strings.length);
  for (let w = 0; w !== 0 || firstChild[0] !== NONE;) {
    const child = firstChild[w]!;
    if (child === NONE) {
      open[graph.type[node[w]!]!]!--;
      w = dominator[w]!;
    } else {
      firstChild[w] = sibling[child]!;
      if (open[graph.type[node[child]!]!]!++ === 0) visit(child);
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
