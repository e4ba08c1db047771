// Breaks a snapshot's memory down into a tree of path patterns, for holder_growth.ts to compare.

import { type Graph, NONE } from "../snapshot/graph.ts";
import { sizeOf } from "./freed.ts";
import { commonestSite } from "./groups.ts";
import { liveness, rootPaths } from "./liveness.ts";
import { isImplementationDetail, ITEM_STEPS, pathTo, placeOf } from "./paths.ts";
import { fieldOf, type Pattern, patternsIn, patternText, TRUNCATED } from "./patterns.ts";

const MAX_TYPES = 5;

/** The labels of the tree's root, and of the branch that has all dead objects. */
export const MANY_HOLDERS = "(many holders)";
export const DEAD = "(dead cycles)";

export interface Amount {
  readonly count: number;
  readonly size: number;
}

/** Growth below both of these is noise. */
export const NOISE: Amount = { count: 12, size: 4096 };

/** Expresses an amount in multiples of `NOISE`, by count or by size, whichever gives more. */
export function weight({ count, size }: Amount): number {
  return Math.max(count / NOISE.count, size / NOISE.size);
}

/** One pattern in the tree. `count`, `size` and `types` include all of its descendants. */
export interface Entry extends Amount {
  /** The parent's key followed by one step. It is stable across snapshots. */
  readonly key: string;
  /** The text to print: the path of the object nearest to a root, without keys and indices. */
  readonly pattern: string;
  /** The number of objects with exactly this pattern. */
  readonly items: number;
  /** A representative of those objects. */
  readonly example?: { path: string; type: string; place?: string; allocatedAt?: string };
  /** The types that take the most bytes. */
  readonly types: readonly (readonly [type: string, size: number])[];
  readonly children: readonly Entry[];
}

class Branch {
  readonly children = new Map<string, Branch>();
  readonly nodes: number[] = [];
  readonly types = new Map<string, number>();
  count = 0;
  size = 0;

  constructor(
    readonly key: string,
    readonly parent?: Branch,
    /** The field that leads to this branch, from `fieldOf`. */
    readonly field?: string,
  ) {}
}

/** Builds the tree. Each live object is counted once, under its shortest path. */
export function holderTable(graph: Graph): Entry {
  const branches = branchesOf(graph);
  for (const branch of branches.toReversed()) computeTotals(graph, branch);
  const entryOf = (branch: Branch): Entry => {
    const { key, nodes, count, size, types, children } = branch;
    const items = nodes.filter((node) => !isImplementationDetail(graph, node));
    return {
      key,
      pattern: key === MANY_HOLDERS || key === DEAD
        ? key
        : patternText(graph, rootPaths(graph), nodes[0]!),
      count,
      size,
      items: items.length,
      ...items.length > 0 ? { example: exampleOf(graph, items) } : {},
      types: [...types].sort((a, b) => b[1] - a[1]).slice(0, MAX_TYPES),
      children: [...children.values()].map(entryOf),
    };
  };
  return entryOf(branches[0]!);
}

/** Returns the branches with each parent before its children. */
function branchesOf(graph: Graph): Branch[] {
  const all = new Branch(MANY_HOLDERS);
  const branches = [all];
  const child = (parent: Branch, step: string, field?: string): Branch => {
    if (!parent.children.has(step)) {
      const branch = new Branch(parent === all ? step : parent.key + step, parent, field);
      parent.children.set(step, branch);
      branches.push(branch);
    }
    return parent.children.get(step)!;
  };
  const search = rootPaths(graph);
  const byPattern = new Map<Pattern | undefined, Branch>();
  const branchFor = ({ parent, lastStep }: Pattern, node: number): Branch => {
    const above = byPattern.get(parent);
    if (!above) return child(all, lastStep);
    if (lastStep === TRUNCATED) return above;
    if (ITEM_STEPS.includes(lastStep)) return child(above, lastStep);
    // A recursive field maps back to its first branch, or a binary tree would need one per node.
    const field = fieldOf(graph, search, node);
    for (let at: Branch | undefined = above; at; at = at.parent) if (at.field === field) return at;
    return child(above, lastStep, field);
  };

  const patternOf = patternsIn(graph, search);
  for (const node of search.order.subarray(0, search.count)) {
    const pattern = patternOf(node);
    if (!byPattern.has(pattern)) byPattern.set(pattern, branchFor(pattern, node));
    byPattern.get(pattern)!.nodes.push(node);
  }
  const isLive = liveness(graph);
  for (const node of graph.select((each) => !isLive[each])) child(all, DEAD).nodes.push(node);
  return branches;
}

/** The totals of the branch's children must have been computed already. */
function computeTotals(graph: Graph, branch: Branch): void {
  const { types, nodes } = branch;
  const add = (size: number, type: string) => types.set(type, (types.get(type) ?? 0) + size);
  for (const node of nodes) add(graph.size[node]!, graph.typeOf(node));
  branch.count = nodes.length;
  branch.size = sizeOf(graph, nodes);
  for (const child of branch.children.values()) {
    branch.count += child.count;
    branch.size += child.size;
    child.types.forEach(add);
  }
}

/**
 * Picks the item most likely to be part of a leak. It is of the type with the most bytes, and among
 * those it is the largest when counted together with its container.
 */
function exampleOf(graph: Graph, items: number[]): NonNullable<Entry["example"]> {
  const { parent } = rootPaths(graph);
  const sizeWithParent = (node: number) =>
    graph.size[node]! + (parent[node] === NONE ? 0 : graph.size[parent[node]!]!);
  const sizes = new Map<number, number>();
  const sizeOfType = (node: number) => sizes.get(graph.type[node]!) ?? 0;
  for (const each of items) sizes.set(graph.type[each]!, sizeOfType(each) + graph.size[each]!);
  const node = items.reduce((best, each) =>
    (sizeOfType(each) - sizeOfType(best) || sizeWithParent(each) - sizeWithParent(best)) > 0
      ? each
      : best
  );
  const place = placeOf(graph, node);
  return {
    path: pathTo(graph, node),
    type: graph.typeOf(node),
    ...place ? { place } : {},
    ...commonestSite(graph, items),
  };
}
