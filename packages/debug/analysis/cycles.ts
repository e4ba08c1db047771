import {
  FROZEN,
  type Graph,
  IN_GARBAGE,
  Kind,
  LEGACY_FINALIZER,
  NONE,
  UNTRACKED,
} from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { type Cycle, cyclesAmong } from "./components.ts";
import { deadHeldBy, sizeOf } from "./freed.ts";
import { commonestSite } from "./groups.ts";
import { liveness, Search, unreachability } from "./liveness.ts";
import { stepText } from "./paths.ts";
import { DEFAULT_LIMIT, type ListOptions } from "./why.ts";

const MAX_BACK_EDGES = 5;
const MAX_TYPES_IN_SHAPE = 6;

/**
 * Dead (unreachable) cycles that consist of the same types and are closed by the same references.
 */
export interface CycleGroup {
  /** The types in one cycle, such as `2 Child, 1 Parent`. */
  shape: string;
  /** How many such cycles there are. */
  count: number;
  /** The number of objects in all these cycles. */
  objects: number;
  /** The size of those objects, in bytes. */
  size: number;
  /** The size of those objects and of every dead object that they reach, in bytes. */
  freed: number;
  /** Up to five references to remove or make weak, such as `Child.parent -> Parent`. */
  closedBy: string[];
  /** The address of one member. */
  address: string;
  /** The `file:line` that allocated most of the objects, if `tracemalloc` was on. */
  allocatedAt?: string;
}

/** Objects of one type that no collection will free. */
export interface Uncollectable {
  /** The type's name. */
  type: string;
  /** The number of such objects. */
  count: number;
  /** Why no collection will free them. */
  reason: string;
}

/** The garbage in a snapshot. */
export interface Cycles {
  /** What `gc.collect()` would return, unless a finalizer freed or resurrected some. */
  unreachable: number;
  /** How many dead cycles there are. */
  cycles: number;
  /** The size of all dead objects, in bytes: the cycles, and whatever only they keep alive. */
  freed: number;
  /** The cycles grouped by shape, in descending order of `freed`. */
  groups: CycleGroup[];
  /** The dead objects that a collection will not free, and the contents of `gc.garbage`. */
  uncollectable: Uncollectable[];
}

/**
 * Finds the unreachable reference cycles, and the objects that are uncollectable.
 *
 * @param snapshot The heap to search.
 * @param options The maximum length of each list.
 * @returns The cycles grouped by shape, with the references that close them.
 * @throws {TypeError} If `snapshot` is not from `takeSnapshot` or `readSnapshot`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cycles, takeSnapshot } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * const ring = gc.heap.list();
 * ring.append(ring);
 * ring.decref();
 * assert.deepEqual(cycles(takeSnapshot(gc)).groups[0]?.closedBy, ["list[*] -> list"]);
 * ```
 */
export function cycles(snapshot: Snapshot, { limit = DEFAULT_LIMIT }: ListOptions = {}): Cycles {
  const graph = graphOf(snapshot);
  const isLive = liveness(graph);
  const owners = namespaceOwners(graph);
  const byShape = new Map<string, { shape: string; closedBy: string[]; each: number[][] }>();
  let count = 0;
  for (const cycle of cyclesAmong(graph, (node) => !isLive[node])) {
    const shape = shapeOf(graph, cycle.members);
    const closedBy = describeBackEdges(graph, cycle, owners);
    const key = JSON.stringify([shape, cycle.members.length, closedBy]);
    if (!byShape.has(key)) byShape.set(key, { shape, closedBy, each: [] });
    byShape.get(key)!.each.push(cycle.members);
    count++;
  }
  const groups = [...byShape.values()].map(({ shape, closedBy, each }): CycleGroup => {
    const members = each.flat();
    return {
      shape,
      count: each.length,
      objects: members.length,
      size: sizeOf(graph, members),
      freed: deadHeldBy(graph)(members),
      closedBy,
      address: graph.addressOf(members[0]!),
      ...commonestSite(graph, members),
    };
  });
  return {
    unreachable: unreachability(graph).reduce((sum, each) => sum + each, 0),
    cycles: count,
    freed: sizeOf(graph, graph.select((node) => !isLive[node])),
    groups: groups.sort((a, b) => b.freed - a.freed || b.objects - a.objects).slice(0, limit),
    uncollectable: uncollectable(graph).slice(0, limit),
  };
}

function shapeOf(graph: Graph, members: number[]): string {
  const counts = new Map<string, number>();
  for (const member of members) {
    counts.set(graph.typeOf(member), (counts.get(graph.typeOf(member)) ?? 0) + 1);
  }
  const parts = [...counts.keys()].sort().map((type) => `${counts.get(type)} ${type}`);
  if (parts.length > MAX_TYPES_IN_SHAPE) parts.splice(MAX_TYPES_IN_SHAPE, Infinity, "…");
  return parts.join(", ");
}

function describeBackEdges(graph: Graph, { backEdges }: Cycle, owners: Int32Array): string[] {
  const texts = new Set<string>();
  for (const [holder, edge] of backEdges) {
    const owner = owners[holder] === NONE ? holder : owners[holder]!;
    const step = stepText(graph, edge, graph.kind[edge] !== Kind.key) || ".__dict__";
    texts.add(`${graph.typeOf(owner)}${step} -> ${graph.typeOf(graph.target[edge]!)}`);
    if (texts.size === MAX_BACK_EDGES) break;
  }
  return [...texts].sort();
}

/** Maps each `__dict__` to the object that it belongs to, and every other object to `NONE`. */
function namespaceOwners({ objects, firstEdge, kind, target }: Graph): Int32Array {
  const owners = new Int32Array(objects).fill(NONE);
  for (let node = 0; node < objects; node++) {
    for (let edge = firstEdge[node]!; edge < firstEdge[node + 1]!; edge++) {
      if (kind[edge] === Kind.namespace) owners[target[edge]!] = node;
    }
  }
  return owners;
}

function uncollectable(graph: Graph): Uncollectable[] {
  const { flags, generation } = graph;
  const isLive = liveness(graph);
  const isUnreachable = unreachability(graph);
  const isLegacy = (node: number) => (flags[node]! & LEGACY_FINALIZER) !== 0;
  const keptByLegacy =
    new Search(graph).addRootsWhere((node) => isUnreachable[node] === 1 && isLegacy(node))
      .isReached;
  const reasonFor = (node: number): string | undefined => {
    if (flags[node]! & IN_GARBAGE) {
      return isLegacy(node)
        ? "it is in gc.garbage, because of its legacy finalizer"
        : "it is in gc.garbage, where DEBUG_SAVEALL or the program put it";
    }
    if (isLive[node] || generation[node] === UNTRACKED) return undefined;
    if (generation[node] === FROZEN) return "it is frozen; gc.unfreeze() lets it be collected";
    if (!isUnreachable[node]) return "a dead object that is frozen or not tracked holds it";
    if (isLegacy(node)) return "it has a legacy finalizer (tp_del, or __del__ in Python 2)";
    return keptByLegacy[node] ? "an object with a legacy finalizer holds it" : undefined;
  };
  const found = new Map<string, Uncollectable>();
  for (let node = 0; node < graph.objects; node++) {
    const reason = reasonFor(node);
    if (reason === undefined) continue;
    const key = `${graph.type[node]} ${reason}`;
    if (!found.has(key)) found.set(key, { type: graph.typeOf(node), count: 0, reason });
    found.get(key)!.count++;
  }
  return [...found.values()].sort((a, b) => b.count - a.count);
}
