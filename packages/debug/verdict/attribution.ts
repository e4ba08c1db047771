// Gives each object one holder. A shortest path will not do, since any running function can offer
// a shorter one, and a holder must keep its objects from one snapshot to the next. So roots take
// their turn in the order of how long they last.

import { liveness, Search } from "../analysis/liveness.ts";
import { type Graph, Kind } from "../snapshot/graph.ts";
import { isModule, ownCodeTest } from "./own_code.ts";
import { type Waiter, waitersIn } from "./waiters.ts";

/** What kind of root an object hangs from. An unowned one has a reference from no known object. */
export const ORIGINS = ["own module", "library", "variable", "unowned"] as const;
export type Origin = typeof ORIGINS[number];

export interface Attribution {
  /** Reaches every live object. */
  readonly search: Search;
  readonly originOf: (root: number) => Origin;
  /** Reaches what the user's variables hold and the user's modules do not, to print its path. */
  readonly fromOwnVariables: Search;
  readonly waiters: readonly Waiter[];
  /** The names of the user's own modules. */
  readonly ownModules: ReadonlySet<string>;
}

export function attribute(graph: Graph): Attribution {
  const isLive = liveness(graph);
  const named = graph.select((node) => graph.rootName[node] !== 0 && isLive[node] === 1);
  const modules = named.filter((node) => isModule(graph, node));
  const isOwn = ownCodeTest(graph, modules);
  const ownModules = modules.filter(isOwn);
  const waiters = waitersIn(graph, isLive);
  // Older snapshots have frames, but no threads to give their order.
  const frames = new Set([
    ...waiters.flatMap((waiter) => waiter.frames),
    ...named.filter((node) => graph.typeOf(node) === "frame"),
  ]);
  const isCut = cutAround(graph, modules, frames);

  const search = new Search(graph, isCut).growFromNodes(ownModules);
  const fromOwnVariables = new Search(graph, isCut);
  fromOwnVariables.isReached.set(search.isReached);
  fromOwnVariables.growFromNodes([...frames].filter(isOwn));
  search.growFromNodes(modules).growFromNodes(named.filter((node) => !frames.has(node)));
  // One at a time, so that a callee never takes what its caller passed to it.
  for (const frame of frames) search.growFromNodes([frame]);
  search.growFrom((node) => graph.outside[node]! > 0);

  const originOf = (root: number): Origin => {
    if (frames.has(root)) return "variable";
    if (graph.rootName[root] === 0) return "unowned";
    return isModule(graph, root) && isOwn(root) ? "own module" : "library";
  };
  const names = new Set(ownModules.map((node) => graph.strings[graph.rootName[node]!]!));
  return { search, originOf, fromOwnVariables, waiters, ownModules: names };
}

/**
 * 1 for each reference that would lead a search into another root's objects: those into a module,
 * its globals or a frame, and those from an instance to a class that a module has.
 */
function cutAround(graph: Graph, modules: readonly number[], frames: Set<number>): Uint8Array {
  const { firstEdge, target, kind, label } = graph;
  const [isRoot, isGlobal] = [new Uint8Array(graph.objects), new Uint8Array(graph.objects)];
  const toNamespaces: number[] = [];
  for (const node of frames) isRoot[node] = 1;
  for (const node of modules) {
    isRoot[node] = 1;
    for (let edge = firstEdge[node]!; edge < firstEdge[node + 1]!; edge++) {
      if (kind[edge] === Kind.global) isGlobal[target[edge]!] = 1;
      if (kind[edge] !== Kind.namespace) continue;
      const globals = target[edge]!;
      toNamespaces.push(edge);
      isRoot[globals] = 1;
      for (const each of target.subarray(firstEdge[globals], firstEdge[globals + 1])) {
        isGlobal[each] = 1;
      }
    }
  }
  const classLabel = graph.strings.indexOf("__class__");
  const isCut = new Uint8Array(graph.references);
  for (let edge = 0; edge < isCut.length; edge++) {
    const isToClass = label[edge] === classLabel && kind[edge] === Kind.attribute;
    isCut[edge] = isRoot[target[edge]!]! | (isToClass ? isGlobal[target[edge]!]! : 0);
  }
  for (const edge of toNamespaces) isCut[edge] = 0;
  return isCut;
}
