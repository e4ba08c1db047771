import { addressText } from "@pygc/core/internal";
import type { GcObject } from "@pygc/gc-api";
import type { Graph } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { freedWith } from "./freed.ts";
import { type Group, groupsOf, type Holder, holderOf } from "./groups.ts";
import { liveness, rootPaths } from "./liveness.ts";
import { otherHolders } from "./other_holders.ts";

/**
 * Selects objects by type, by address or by identity. A type name may omit its module. An address
 * is in hexadecimal, as Python's `hex(id(x))` gives it.
 */
export type Selector = { readonly type: string } | { readonly address: string } | {
  readonly object: GcObject;
};

/** Limits the length of a result. */
export interface ListOptions {
  /** The maximum number of entries in each list. The default is 10. */
  readonly limit?: number;
}

export const DEFAULT_LIMIT = 10;

/** A group of objects with the same path pattern, and the other holders of those objects. */
export interface HeldGroup extends Holder {
  /** The bytes that would be freed if the whole group were released. Shared objects count once. */
  freed: number;
  /** The other holders that must release the objects too. Each `count` is the members it holds. */
  alsoHeldBy: Holder[];
  /** Whether `alsoHeldBy` may be incomplete. */
  hasMoreHolders: boolean;
}

/** Why some objects are alive. */
export interface Why {
  /** How many objects match. */
  objects: number;
  /** How many of the matching objects are unreachable, and held only by dead cycles. */
  dead: number;
  /** The bytes that would be freed if all the live matching objects were released. */
  freed: number;
  /** The live matching objects, grouped by pattern, in descending order of `freed`. */
  holders: HeldGroup[];
}

/**
 * Finds what keeps objects alive, by their shortest paths from a root.
 *
 * @param snapshot The heap to search.
 * @param selector The objects to explain.
 * @param options The maximum number of groups.
 * @returns The objects grouped by holder. The counts are 0 if nothing matches.
 * @throws {TypeError} If `snapshot` is not from `takeSnapshot` or `readSnapshot`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { takeSnapshot, why } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * using job = gc.heap.dict();
 * using queue = gc.heap.list([job]);
 * const { holders } = why(takeSnapshot(gc, { roots: { queue } }), { object: job });
 * assert.equal(holders[0]?.path, "queue[0] -> dict");
 * ```
 */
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

/**
 * Groups the matching live objects by pattern, in descending order of the bytes they would free.
 */
export function groupByPattern(
  graph: Graph,
  matches: (node: number) => boolean,
): (Group & { freed: number })[] {
  return groupsOf(graph, rootPaths(graph), matches)
    .map((group) => ({ ...group, freed: freedWith(graph)(group.members) }))
    .sort((a, b) => b.freed - a.freed || b.members.length - a.members.length);
}
