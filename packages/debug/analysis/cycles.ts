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

const MAX_CLOSERS = 5;
const MAX_TYPES_IN_SHAPE = 6;

/** Dead cycles that have the same types, closed by the same references. */
export interface CycleGroup {
  /** The types in one cycle, such as `2 Child, 1 Parent`. */
  shape: string;
  /** How many such cycles there are. */
  count: number;
  /** The objects in them all. */
  objects: number;
  /** Their bytes. */
  size: number;
  /** Their bytes and those of all the dead that they hold. */
  freed: number;
  /** The references to remove or make weak, such as `Child.parent -> Parent`. The first five. */
  closedBy: string[];
  /** The address of one member. */
  address: string;
  /** The `file:line` that allocated most of them, if `tracemalloc` was on. */
  allocatedAt?: string;
}

/** Objects of one type that no collection will free. */
export interface Uncollectable {
  /** The type's name. */
  type: string;
  /** How many they are. */
  count: number;
  /** Why not. */
  reason: string;
}

/** The garbage in a snapshot. */
export interface Cycles {
  /** What `gc.collect()` would return, unless a finalizer freed or resurrected some. */
  unreachable: number;
  /** How many dead cycles there are. */
  cycles: number;
  /** The bytes of those cycles and of all that only they hold. */
  freed: number;
  /** Those cycles by shape, by the bytes that would be freed, most first. */
  groups: CycleGroup[];
  /** What is dead and will stay, and what is in `gc.garbage`. */
  uncollectable: Uncollectable[];
}

/** Finds the dead cycles, and what is uncollectable. */
export function cycles(snapshot: Snapshot, { limit = DEFAULT_LIMIT }: ListOptions = {}): Cycles {
  const graph = graphOf(snapshot);
  const isLive = liveness(graph);
  const owners = namespaceOwners(graph);
  const alike = new Map<string, { shape: string; closedBy: string[]; each: number[][] }>();
  let count = 0;
  for (const cycle of cyclesAmong(graph, (node) => !isLive[node])) {
    const [shape, closedBy] = [shapeOf(graph, cycle.members), closersOf(graph, cycle, owners)];
    const key = JSON.stringify([shape, cycle.members.length, closedBy]);
    if (!alike.has(key)) alike.set(key, { shape, closedBy, each: [] });
    alike.get(key)!.each.push(cycle.members);
    count++;
  }
  const groups = [...alike.values()].map(({ shape, closedBy, each }): CycleGroup => {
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
  const parts = [...counts].sort(([a], [b]) => a < b ? -1 : 1).map(([type, count]) =>
    `${count} ${type}`
  );
  return parts.slice(0, MAX_TYPES_IN_SHAPE).join(", ") +
    (parts.length > MAX_TYPES_IN_SHAPE ? ", …" : "");
}

function closersOf(graph: Graph, { closers }: Cycle, owners: Int32Array): string[] {
  const texts = new Set<string>();
  for (const [holder, edge] of closers) {
    const owner = owners[holder] === NONE ? holder : owners[holder]!;
    const step = stepText(graph, edge, graph.kind[edge] !== Kind.key) || ".__dict__";
    texts.add(`${graph.typeOf(owner)}${step} -> ${graph.typeOf(graph.target[edge]!)}`);
    if (texts.size === MAX_CLOSERS) break;
  }
  return [...texts].sort();
}

/** For each dict of attributes, the object that they belong to. */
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
    new Search(graph).growFrom((node) => isUnreachable[node] === 1 && isLegacy(node)).isReached;
  const reasonFor = (node: number): string | undefined => {
    if (flags[node]! & IN_GARBAGE) {
      return `it is in gc.garbage, ${
        isLegacy(node)
          ? "because of its legacy finalizer"
          : "where DEBUG_SAVEALL or the program put it"
      }`;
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
