// Assigns each live object to one root. A holder must keep its objects from one snapshot to the
// next, and plain shortest paths would not do that: any running function can offer a shorter path
// for a observation. So the search starts from the longest-lived roots first: the user's modules, other
// modules, other named roots, frames, and finally objects with an external reference.

import { liveness, Search } from "../analysis/liveness.ts";
import { type Graph, Kind } from "../snapshot/graph.ts";
import { isModule, ownCodeTest } from "./own_code.ts";
import { type Waiter, waitersIn } from "./waiters.ts";

/** The kinds of root. An "unowned" root has no name, and only an external reference holds it. */
export const ORIGINS = ["own module", "library", "variable", "unowned"] as const;
export type Origin = typeof ORIGINS[number];

export interface Attribution {
  /** The search that assigns every live object to its root. */
  readonly search: Search;
  readonly originOf: (root: number) => Origin;
  /**
   * A search from the user's frames, used only to print a path that the user will recognise. It
   * skips the objects that the user's modules hold.
   */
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
  const isCut = edgesBetweenRoots(graph, modules, frames);

  const search = new Search(graph, isCut).addRoots(ownModules);
  const fromOwnVariables = new Search(graph, isCut);
  fromOwnVariables.isReached.set(search.isReached);
  fromOwnVariables.addRoots([...frames].filter(isOwn));
  search.addRoots(modules).addRoots(named.filter((node) => !frames.has(node)));
  // Frames are searched one by one, outermost first, so that arguments belong to the caller.
  for (const frame of frames) search.addRoots([frame]);
  search.addRootsWhere((node) => graph.outside[node]! > 0);

  const originOf = (root: number): Origin => {
    if (frames.has(root)) return "variable";
    if (graph.rootName[root] === 0) return "unowned";
    return isModule(graph, root) && isOwn(root) ? "own module" : "library";
  };
  const names = new Set(ownModules.map((node) => graph.strings[graph.rootName[node]!]!));
  return { search, originOf, fromOwnVariables, waiters, ownModules: names };
}

/**
 * Marks with 1 each edge that would lead a search into another root's objects. These are the edges
 * to a module, its globals or a frame, and from an instance to a class that is a module's global.
 */
function edgesBetweenRoots(
  graph: Graph,
  modules: readonly number[],
  frames: Set<number>,
): Uint8Array {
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
      for (const each of graph.targetsOf(globals)) isGlobal[each] = 1;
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
