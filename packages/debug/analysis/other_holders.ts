// Finds the other holders of a group of objects. Each round cuts the references of the holders
// found so far, and searches the graph again to see what still reaches the group.

import { type Graph, Kind, NONE } from "../snapshot/graph.ts";
import { type Group, groupsOf, type Holder, holderOf } from "./groups.ts";
import { rootPaths, type Search, searchFromRoots } from "./liveness.ts";

const MAX_ROUNDS = 8;

/** Returns the holders that reach the group without going through a member or an earlier holder. */
export function otherHolders(
  graph: Graph,
  group: Group,
): { holders: Holder[]; isComplete: boolean } {
  const isMember = new Uint8Array(graph.objects);
  const isCut = new Uint8Array(graph.references);
  for (const member of group.members) {
    isMember[member] = 1;
    isCut.fill(1, graph.firstEdge[member], graph.firstEdge[member + 1]);
  }
  const holders: Holder[] = [];
  const patterns = new Set([group.pattern]);
  let search = rootPaths(graph);
  let isComplete = false;
  let isRepeat = false;
  for (let round = 0; round < MAX_ROUNDS && !isComplete; round++) {
    cutHolders(graph, search, isMember, isCut, isRepeat);
    search = searchFromRoots(graph, isCut);
    const isHeld = (node: number) => isMember[node] === 1 && search.via[node] !== NONE;
    const found = groupsOf(graph, search, isHeld);
    const unseen = found.filter(({ pattern }) => !patterns.has(pattern));
    for (const each of unseen) {
      patterns.add(each.pattern);
      holders.push(holderOf(graph, each, search));
    }
    isComplete = found.length === 0;
    isRepeat = unseen.length === 0;
  }
  return { holders: holders.sort((a, b) => b.count - a.count), isComplete };
}

/** Whether the edge leads to a container's item, as opposed to a named attribute or variable. */
function isItem(graph: Graph, edge: number): boolean {
  const kind = graph.kind[edge];
  return kind === Kind.index || kind === Kind.key || kind === Kind.otherKey ||
    kind === Kind.internal;
}

/**
 * Cuts the path to each member, by marking edges in `isCut`.
 *
 * If the path has containers, one of them is emptied: the outermost in which the paths to several
 * members diverge, or else the innermost that is not a tuple. Otherwise the last attribute or
 * variable on the path is cut.
 *
 * `isRepeat` means that the previous round found no new pattern. The outermost container is then
 * emptied, so that an object in many similar containers does not need a round for each.
 */
function cutHolders(
  graph: Graph,
  search: Search,
  isMember: Uint8Array,
  isCut: Uint8Array,
  isRepeat: boolean,
): void {
  const { order, count, parent, via } = search;
  const branches = branchesToMembers(search, isMember);
  const container = new Int32Array(graph.objects).fill(NONE);
  const emptied = new Set<number>();
  for (let i = 0; i < count; i++) {
    const node = order[i]!;
    const above = parent[node]!;
    if (above === NONE || (branches[node] === 0 && !isMember[node])) continue;
    const outer = container[above]!;
    const keepsOuter = outer !== NONE && (isRepeat || branches[outer]! > 1);
    const isContainer = isItem(graph, via[node]!) &&
      (branches[above]! > 1 || graph.typeOf(above) !== "tuple");
    container[node] = isContainer && !keepsOuter ? above : outer;
    if (!isMember[node]) continue;
    if (container[node] === NONE) isCut[via[node]!] = 1;
    else emptied.add(container[node]!);
  }
  for (const node of emptied) {
    for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
      if (isItem(graph, edge)) isCut[edge] = 1;
    }
  }
}

/** Counts, for each object, its children in the search tree that lead to a member. */
function branchesToMembers({ order, count, parent }: Search, isMember: Uint8Array): Int32Array {
  const branches = new Int32Array(isMember.length);
  for (let i = count - 1; i >= 0; i--) {
    const node = order[i]!;
    if (parent[node] !== NONE && (isMember[node] || branches[node]! > 0)) {
      branches[parent[node]!]!++;
    }
  }
  return branches;
}
