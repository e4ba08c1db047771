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
  /** The change in the number of its objects. */
  count: number;
  /** The change in their bytes. */
  size: number;
  /** What holds more of them, or larger ones. Each `count` and `size` is the increase. */
  holders: Holder[];
}

/** What changed between two snapshots. */
export interface Diff {
  /** The change in the number of all objects. */
  objects: number;
  /** The change in their bytes. */
  size: number;
  /** The change in the process's resident size, if both snapshots have it. */
  resident?: Resident;
  /** The types that grew, however little, by bytes, most first. */
  grown: Growth[];
  /** The findings: what holds more than before, beyond noise. By bytes, most first. */
  holders: HolderGrowth[];
}

/** Says what grew, and what holds it. Addresses play no part, so two runs can be compared. */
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
