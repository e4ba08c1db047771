import type { Graph } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { sizeOf } from "./freed.ts";
import { groupsOf, type Holder, holderOf } from "./groups.ts";
import { compareTables, type HolderGrowth } from "./holder_growth.ts";
import { holderTable } from "./holder_table.ts";
import { rootPaths } from "./liveness.ts";
import { type Resident, residentGrowth } from "./resident.ts";
import { totalsByType } from "./top.ts";
import { DEFAULT_LIMIT, type ListOptions } from "./why.ts";

const HOLDERS_PER_TYPE = 3;

/** A type that has more objects or more bytes than before. */
export interface Growth {
  /** The type's name. */
  type: string;
  /** The change in the number of objects of this type. */
  count: number;
  /** The change in their total size, in bytes. */
  size: number;
  /** The holders under which this type grew. Their `count` and `size` are the increases. */
  holders: Holder[];
}

/** What changed between two snapshots. */
export interface Diff {
  /** The change in the number of all objects. */
  objects: number;
  /** The change in the size of all objects, in bytes. */
  size: number;
  /** The change in the process's resident size, if both snapshots have it. */
  resident?: Resident;
  /** Every type that grew, however little, in descending order of bytes gained. */
  grown: Growth[];
  /** The holders that grew by more than noise, in descending order of bytes gained. */
  holders: HolderGrowth[];
}

/**
 * Finds what grew between two snapshots, and what holds it. Objects are matched by their paths and
 * not by their addresses, so the snapshots may come from different runs.
 *
 * @param before The earlier snapshot.
 * @param after The later snapshot.
 * @param options The maximum length of each list.
 * @returns The growth in total, by type and by holder.
 * @throws {TypeError} If either snapshot is not from `takeSnapshot` or `readSnapshot`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { diff, takeSnapshot } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * using log = gc.heap.list();
 * const before = takeSnapshot(gc, { roots: { log } });
 * gc.heap.scope((own) => {
 *   for (let i = 0; i < 100; i++) log.append(own(gc.heap.dict()));
 * });
 * const after = takeSnapshot(gc, { roots: { log } });
 * assert.equal(diff(before, after).holders[0]?.pattern, "log[*]");
 * ```
 */
export function diff(
  before: Snapshot,
  after: Snapshot,
  { limit = DEFAULT_LIMIT }: ListOptions = {},
): Diff {
  const [old, now] = [graphOf(before), graphOf(after)];
  const earlier = new Map([...totalsByType(old).values()].map((total) => [total.type, total]));
  const grown = [...totalsByType(now).values()]
    .map(({ type, count, size }) => ({
      type,
      count: count - (earlier.get(type)?.count ?? 0),
      size: size - (earlier.get(type)?.size ?? 0),
    }))
    .filter(({ count, size }) => count > 0 || size > 0)
    .sort((a, b) => b.size - a.size).slice(0, limit)
    .map((growth) => ({ ...growth, holders: grownHolders(old, now, growth.type) }));
  const [first, second] = [holderTable(old), holderTable(now)];
  const size = second.size - first.size;
  return {
    objects: now.objects - old.objects,
    size,
    ...old.resident && now.resident
      ? { resident: residentGrowth(now.resident - old.resident, size) }
      : {},
    grown,
    holders: compareTables(first, second).slice(0, limit),
  };
}

function grownHolders(old: Graph, now: Graph, type: string): Holder[] {
  const groupsIn = (graph: Graph) =>
    groupsOf(graph, rootPaths(graph), (node) => graph.typeOf(node) === type);
  const earlier = new Map(groupsIn(old).map(({ pattern, members }) => [pattern, members]));
  return groupsIn(now)
    .map((group) => {
      const members = earlier.get(group.pattern) ?? [];
      const size = sizeOf(now, group.members) - sizeOf(old, members);
      return { group, count: group.members.length - members.length, size };
    })
    .filter(({ count, size }) => count > 0 || (count === 0 && size > 0))
    .sort((a, b) => b.size - a.size || b.count - a.count).slice(0, HOLDERS_PER_TYPE)
    .map(({ group, count, size }) => ({ ...holderOf(now, group), count, size }));
}
