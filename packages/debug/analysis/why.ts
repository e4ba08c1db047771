import { addressText } from "@pygc/core/internal";
import type { GcObject } from "@pygc/gc-api";
import type { Graph } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { freedWith } from "./freed.ts";
import { type Group, groupsOf, type Holder, holderOf } from "./groups.ts";
import { liveness, rootPaths } from "./liveness.ts";
import { otherHolders } from "./other_holders.ts";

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

/** Objects that are held in the same way, with all else that holds them. */
export interface HeldGroup extends Holder {
  /** The bytes that would be freed if they all went. What they share counts once. */
  freed: number;
  /** The independent holders, which must let go too. Each `count` is how many of them it holds. */
  alsoHeldBy: Holder[];
  /** Whether there are holders beyond those. */
  hasMoreHolders: boolean;
}

/** Why some objects are alive. */
export interface Why {
  /** How many objects match. */
  objects: number;
  /** How many of those only a dead cycle holds. */
  dead: number;
  /** The bytes that would be freed if all the others went. */
  freed: number;
  /** How the others are held, by the bytes that would be freed, most first. */
  holders: HeldGroup[];
}

/** Says what keeps objects alive, by the shortest paths from a root. */
export function why(
  snapshot: Snapshot,
  selector: Selector,
  { limit = DEFAULT_LIMIT }: ListOptions = {},
): Why {
  const graph = graphOf(snapshot);
  const matches = matcher(graph, selector);
  const isLive = liveness(graph);
  const all = graph.select(matches);
  const live = all.filter((node) => isLive[node]);
  return {
    objects: all.length,
    dead: all.length - live.length,
    freed: freedWith(graph)(live),
    holders: groupByPattern(graph, matches).slice(0, limit).map((group) => {
      const { holders, isComplete } = otherHolders(graph, group);
      return {
        ...holderOf(graph, group),
        freed: group.freed,
        alsoHeldBy: holders.slice(0, DEFAULT_LIMIT),
        hasMoreHolders: !isComplete || holders.length > DEFAULT_LIMIT,
      };
    }),
  };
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

/** The live objects that match, by pattern. First is the group that would free the most. */
export function groupByPattern(
  graph: Graph,
  matches: (node: number) => boolean,
): (Group & { freed: number })[] {
  return groupsOf(graph, rootPaths(graph), matches)
    .map((group) => ({ ...group, freed: freedWith(graph)(group.members) }))
    .sort((a, b) => b.freed - a.freed || b.members.length - a.members.length);
}
