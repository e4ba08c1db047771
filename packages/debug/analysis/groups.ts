import type { Graph } from "../snapshot/graph.ts";
import { sizeOf } from "./freed.ts";
import { rootPaths, type Search } from "./liveness.ts";
import { pathTo, placeOf } from "./paths.ts";
import { patternsIn, patternText } from "./patterns.ts";

/** Objects that are held in the same way. */
export interface Holder {
  /** Their paths without keys and indices, such as `__main__.CACHE[*]`. */
  pattern: string;
  /** How many they are. */
  count: number;
  /** Their own bytes. */
  size: number;
  /** The shortest of their paths, such as `__main__.CACHE['k'] -> Session`. */
  path: string;
  /** The address of the object at the end of that path. */
  address: string;
  /** That object's references from no known object: the stack, C code, or a pygc program. */
  outside: number;
  /** The last frame, generator, task or function on that path, such as `reader, jobs.py:1`. */
  place?: string;
  /** The `file:line` that allocated most of them, if `tracemalloc` was on. */
  allocatedAt?: string;
}

export interface Group {
  /** What identifies the group, also across snapshots. `holderOf` gives the pattern to print. */
  readonly pattern: string;
  /** The nearest to a root. */
  readonly example: number;
  readonly members: number[];
}

/** The matching objects that a search reached, by pattern. */
export function groupsOf(
  graph: Graph,
  search: Search,
  matches: (node: number) => boolean,
): Group[] {
  const patternOf = patternsIn(graph, search);
  const groups = new Map<string, Group>();
  for (let i = 0; i < search.count; i++) {
    const node = search.order[i]!;
    if (!matches(node)) continue;
    const pattern = patternOf(node).key;
    if (!groups.has(pattern)) groups.set(pattern, { pattern, example: node, members: [] });
    groups.get(pattern)!.members.push(node);
  }
  return [...groups.values()];
}

export function holderOf(
  graph: Graph,
  { example, members }: Group,
  search = rootPaths(graph),
): Holder {
  const place = placeOf(graph, example, search);
  return {
    pattern: patternText(graph, search, example),
    count: members.length,
    size: sizeOf(graph, members),
    path: pathTo(graph, example, search),
    address: graph.addressOf(example),
    outside: graph.outside[example]!,
    ...place ? { place } : {},
    ...commonestSite(graph, members),
  };
}

export function commonestSite(graph: Graph, nodes: readonly number[]): { allocatedAt?: string } {
  const counts = new Map([[0, 0]]);
  let best = 0;
  for (const node of nodes) {
    const site = graph.allocatedAt[node]!;
    if (site === 0) continue;
    counts.set(site, (counts.get(site) ?? 0) + 1);
    if (counts.get(site)! > counts.get(best)!) best = site;
  }
  return best === 0 ? {} : { allocatedAt: graph.strings[best]! };
}
