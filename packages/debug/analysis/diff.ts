import type { Graph } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { totalsByType } from "./top.ts";
import {
  DEFAULT_LIMIT,
  type Group,
  groupByPattern,
  type Holder,
  holderOf,
  type ListOptions,
} from "./why.ts";

const HOLDERS_PER_TYPE = 3;

/** A type that has more objects or more bytes than before. */
export interface Growth {
  /** The type's name. */
  type: string;
  /** The change in the number of its objects. */
  count: number;
  /** The change in their bytes. */
  size: number;
  /** What holds more of them than before. Each `count` is the increase. */
  holders: Holder[];
}

/** What changed between two snapshots. */
export interface Diff {
  /** The change in the number of all objects. */
  objects: number;
  /** The change in their bytes. */
  size: number;
  /** The types that grew, by bytes, most first. */
  grown: Growth[];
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
  const bytes = ({ size }: Graph) => size.reduce((sum, each) => sum + each, 0);
  return { objects: now.objects - old.objects, size: bytes(now) - bytes(old), grown };
}

function grownHolders(old: Graph, now: Graph, type: string): Holder[] {
  const groupsIn = (graph: Graph): Group[] =>
    groupByPattern(graph, (node) => graph.typeOf(node) === type);
  const earlier = new Map(groupsIn(old).map(({ pattern, count }) => [pattern, count]));
  return groupsIn(now)
    .map((group) => ({ ...group, count: group.count - (earlier.get(group.pattern) ?? 0) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count).slice(0, HOLDERS_PER_TYPE)
    .map((group) => holderOf(now, group));
}
