// Where one snapshot's memory is, as a tree of path patterns. holder_growth.ts compares two.

import { type Graph, NONE } from "../snapshot/graph.ts";
import { sizeOf } from "./freed.ts";
import { commonestSite } from "./groups.ts";
import { liveness, rootPaths } from "./liveness.ts";
import { isPlumbing, pathTo, placeOf } from "./paths.ts";
import { DEEPER, fieldOf, type Pattern, patternsIn, patternText } from "./patterns.ts";

const MAX_TYPES = 5;
const ITEM_STEPS = ["[*]", ".<key>", ".<member>"];

/** The patterns of the whole tree and of its dead branch. */
const ALL = "(many holders)";
export const DEAD = "(dead cycles)";

export interface Amount {
  readonly count: number;
  readonly size: number;
}

/** Growth below both of these is noise. */
export const NOISE: Amount = { count: 12, size: 4096 };

/** An amount in multiples of the noise, so that many small objects weigh as a few large ones do. */
export function weight({ count, size }: Amount): number {
  return Math.max(count / NOISE.count, size / NOISE.size);
}

/** A pattern. Its `count`, `size` and `types` take in all that is below it. */
export interface Entry extends Amount {
  /** What identifies it across snapshots: its parent's key, and one step. */
  readonly key: string;
  /** The path of its object that is nearest to a root, without keys and indices. */
  readonly pattern: string;
  /** How many objects have this very pattern. */
  readonly items: number;
  /** One of them. */
  readonly example?: { path: string; type: string; place?: string; allocatedAt?: string };
  /** The largest, with their bytes. */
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
    /** As `fieldOf` gives it. */
    readonly field?: string,
  ) {}
}

/** Each live object counts once, under its shortest path. */
export function holderTable(graph: Graph): Entry {
  const branches = branchesOf(graph);
  for (const branch of branches.toReversed()) addUp(graph, branch);
  const entryOf = (branch: Branch): Entry => {
    const { key, nodes, count, size, types, children } = branch;
    const items = nodes.filter((node) => !isPlumbing(graph, node));
    return {
      key,
      pattern: key === ALL || key === DEAD ? key : patternText(graph, rootPaths(graph), nodes[0]!),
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

/** Each after its parent. */
function branchesOf(graph: Graph): Branch[] {
  const all = new Branch(ALL);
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
    if (lastStep === DEEPER) return above;
    if (ITEM_STEPS.includes(lastStep)) return child(above, lastStep);
    // A field that recurs leads back to its first branch, so a tree is not a row for each turn.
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

/** Its children have been added up already. */
function addUp(graph: Graph, branch: Branch): void {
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

/** Of the type with the most bytes: a large item, or one of a large container, as a leak's are. */
function exampleOf(graph: Graph, items: number[]): NonNullable<Entry["example"]> {
  const { parent } = rootPaths(graph);
  const bulk = (node: number) =>
    graph.size[node]! + (parent[node] === NONE ? 0 : graph.size[parent[node]!]!);
  const sizes = new Map<number, number>();
  const sizeOfType = (node: number) => sizes.get(graph.type[node]!) ?? 0;
  for (const each of items) sizes.set(graph.type[each]!, sizeOfType(each) + graph.size[each]!);
  const node = items.reduce((best, each) =>
    (sizeOfType(each) - sizeOfType(best) || bulk(each) - bulk(best)) > 0 ? each : best
  );
  const place = placeOf(graph, node);
  return {
    path: pathTo(graph, node),
    type: graph.typeOf(node),
    ...place ? { place } : {},
    ...commonestSite(graph, items),
  };
}
