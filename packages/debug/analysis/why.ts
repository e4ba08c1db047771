import { addressText } from "@pygc/core/internal";
import type { GcObject } from "@pygc/gc-api";
import type { Graph } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { rootPaths } from "./liveness.ts";
import { pathPatterns, pathTo } from "./paths.ts";

/**
 * Which objects a question is about. A type is its name, with or without its module. An address is
 * as in a path, or Python's `hex(id(x))`.
 */
export type Selector = { readonly type: string } | { readonly address: string } | {
  readonly object: GcObject;
};

/** How much to list. */
export interface ListOptions {
  /** The most entries in each list. By default 10. */
  readonly limit?: number;
}

export const DEFAULT_LIMIT = 10;

/** Objects that are held in the same way. */
export interface Holder {
  /** Their paths without keys and indices, such as `__main__.CACHE[*]`. */
  pattern: string;
  /** How many they are. */
  count: number;
  /** The shortest of their paths, such as `__main__.CACHE['k'] -> Session`. */
  path: string;
  /** The address of the object at the end of that path. */
  address: string;
  /** That object's references from no known object: the stack, C code, or a pygc program. */
  outside: number;
}

/** Why some objects are alive. */
export interface Why {
  /** How many objects match. */
  objects: number;
  /** How many of those only a dead cycle holds. */
  dead: number;
  /** How the others are held, commonest first. */
  holders: Holder[];
}

/** Says what keeps objects alive, by the shortest paths from a root. */
export function why(
  snapshot: Snapshot,
  selector: Selector,
  { limit = DEFAULT_LIMIT }: ListOptions = {},
): Why {
  const graph = graphOf(snapshot);
  const matches = matcher(graph, selector);
  const groups = groupByPattern(graph, matches);
  const objects = graph.select(matches).length;
  return {
    objects,
    dead: groups.reduce((left, { count }) => left - count, objects),
    holders: groups.slice(0, limit).map((group) => holderOf(graph, group)),
  };
}

export interface Group {
  readonly pattern: string;
  /** The nearest to a root. */
  readonly example: number;
  count: number;
}

export function matcher(graph: Graph, selector: Selector): (node: number) => boolean {
  if ("type" in selector) {
    const isNamed = graph.strings.map((name) =>
      name === selector.type || name.endsWith(`.${selector.type}`)
    );
    return (node) => isNamed[graph.type[node]!]!;
  }
  const address = Number("object" in selector ? addressText(selector.object) : selector.address);
  return (node) => graph.address[node] === address;
}

/** The live objects that match, commonest pattern first. */
export function groupByPattern(graph: Graph, matches: (node: number) => boolean): Group[] {
  const { order, count } = rootPaths(graph);
  const patternOf = pathPatterns(graph);
  const groups = new Map<string, Group>();
  for (let i = 0; i < count; i++) {
    const node = order[i]!;
    if (!matches(node)) continue;
    const pattern = patternOf(node);
    if (!groups.has(pattern)) groups.set(pattern, { pattern, example: node, count: 0 });
    groups.get(pattern)!.count++;
  }
  return [...groups.values()].sort((a, b) => b.count - a.count);
}

export function holderOf(graph: Graph, { pattern, count, example }: Group): Holder {
  return {
    pattern,
    count,
    path: pathTo(graph, example),
    address: graph.addressOf(example),
    outside: graph.outside[example]!,
  };
}
