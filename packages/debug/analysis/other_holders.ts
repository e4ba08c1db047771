// Finds what else holds a group, as a programmer would: make the known holders let go, and see what
// still reaches it. Each round is one search of the graph.

import { type Graph, Kind, NONE } from "../snapshot/graph.ts";
import { type Group, groupsOf, type Holder, holderOf } from "./groups.ts";
import { rootPaths, type Search, searchFromRoots } from "./liveness.ts";

const MAX_ROUNDS = 8;

/** The holders that reach the group neither through its members nor through an earlier holder. */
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
    letGo(graph, search, isMember, isCut, isRepeat);
    search = searchFromRoots(graph, isCut);
    const found = groupsOf(
      graph,
      search,
      (node) => isMember[node] === 1 && search.via[node] !== NONE,
    );
    const fresh = found.filter(({ pattern }) => !patterns.has(pattern));
    for (const each of fresh) {
      patterns.add(each.pattern);
      holders.push(holderOf(graph, each, search));
    }
    isComplete = found.length === 0;
    isRepeat = fresh.length === 0;
  }
  return { holders: holders.sort((a, b) => b.count - a.count), isComplete };
}

/** Whether a reference is to a container's item, and has no name of the program's. */
function isItem(graph: Graph, edge: number): boolean {
  const kind = graph.kind[edge];
  return kind === Kind.index || kind === Kind.key || kind === Kind.otherKey ||
    kind === Kind.internal;
}

/**
 * Cuts each member's path at its holder. That is the outermost container in which the members'
 * paths part, or else the last one that can be changed, and it is emptied. With no container, the
 * holder is the last attribute or variable. `isRepeat` takes the outermost container of all, so
 * that one object in many like containers does not cost a round for each.
 */
function letGo(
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
    const isSettled = outer !== NONE && (isRepeat || branches[outer]! > 1);
    const isContainer = isItem(graph, via[node]!) &&
      (branches[above]! > 1 || graph.typeOf(above) !== "tuple");
    container[node] = isContainer && !isSettled ? above : outer;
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

/** For each object, how many of its children in the search lead to a member. */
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
