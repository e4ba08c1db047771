import type { Graph } from "../snapshot/graph.ts";
import { sizeOf } from "./freed.ts";
import { rootPaths, type Search } from "./liveness.ts";
import { pathTo, placeOf } from "./paths.ts";
import { patternsIn, patternText } from "./patterns.ts";

/** A group of objects whose paths from a root differ only in keys and indices. */
export interface Holder {
  /** The path with `[*]` for each key and index, such as `__main__.CACHE[*]`. */
  pattern: string;
  /** The number of objects in the group. */
  count: number;
  /** The shallow size of those objects, in bytes. */
  size: number;
  /** The shortest path to any of the objects, such as `__main__.CACHE['k'] -> Session`. */
  path: string;
  /** The address of the object at the end of that path. */
  address: string;
  /** The number of external references to that object: from the stack, C code or a pygc program. */
  outside: number;
  /** The last frame, generator, task or function on that path, such as `reader, jobs.py:1`. */
  place?: string;
  /** The `file:line` that allocated most of the objects, if `tracemalloc` was on. */
  allocatedAt?: string;
}

export interface Group {
  /** The pattern's key, which is stable across snapshots. `holderOf` gives the text to print. */
  readonly pattern: string;
  /** The member that is nearest to a root. */
  readonly example: number;
  readonly members: number[];
}

/** Groups the matching objects that the search reached by their pattern. */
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
