// Groups a snapshot's live objects into a tree of path patterns, following attribution.ts. `diff`
// has its own tree (analysis/holder_table.ts), which follows shortest paths.

import { isPrinted, rootText, stepText } from "../analysis/paths.ts";
import { type Graph, Kind, NONE } from "../snapshot/graph.ts";
import type { Attribution, Origin } from "./attribution.ts";

/** An object deeper than this is counted in its ancestor's branch. */
const MAX_DEPTH = 12;
/** The step key that all keys and indices share. */
const ITEM = -1;

export class Branch {
  readonly children: Map<number | string, Branch> = new Map();
  /** The bytes and the number of the objects with exactly this pattern, excluding descendants. */
  size = 0;
  items = 0;
  /** The object whose path is printed for the branch: the largest, counted with its container. */
  example: number = NONE;
  exampleWeight = -1;

  constructor(
    /** The branch's index in `HolderTree.branches`. */
    readonly number: number,
    readonly parent: Branch | undefined,
    readonly step: string,
    readonly origin: Origin,
    /** The step with the types at both ends. A field that occurs twice on a path is recursive. */
    readonly field: string,
    readonly depth: number = parent ? parent.depth + 1 : 0,
  ) {}
}

export class HolderTree {
  /** The branches, each after its parent. The first stands for the whole heap. */
  readonly branches: Branch[] = [new Branch(0, undefined, "", "library", "")];
  /** The number of each object's branch, or 0 for a dead object. */
  readonly branchOf: Int32Array;
  readonly #graph: Graph;
  readonly #attribution: Attribution;

  constructor(graph: Graph, attribution: Attribution) {
    this.#graph = graph;
    this.#attribution = attribution;
    this.branchOf = new Int32Array(graph.objects);
    const { order, count, parent, via } = attribution.search;
    // An object is collapsed if recursion or the depth limit put it in a branch with a shorter
    // path. Its own path would misrepresent the branch, so it is the example only as a last resort.
    const isCollapsed = new Uint8Array(graph.objects);
    for (let i = 0; i < count; i++) {
      const node = order[i]!;
      const owner = parent[node]!;
      const above = owner === NONE ? undefined : this.branches[this.branchOf[owner]!]!;
      const branch = above ? this.#branchBelow(above, node) : this.#rootBranch(node);
      this.branchOf[node] = branch.number;
      branch.size += graph.size[node]!;
      if (above) isCollapsed[node] = isCollapsed[owner]!;
      if (above && !isPrinted(graph, via[node]!)) continue;
      branch.items++;
      if (branch.depth > 1 && branch.parent !== above) isCollapsed[node] = 1;
      if (above === branch) isCollapsed[node] = 1;
      const weight = graph.size[node]! + (above ? graph.size[owner]! : 0);
      if (weight < branch.exampleWeight || (isCollapsed[node] && branch.example !== NONE)) continue;
      branch.example = node;
      branch.exampleWeight = weight;
    }
  }

  #rootBranch(node: number): Branch {
    const [graph, origin] = [this.#graph, this.#attribution.originOf(node)];
    // Unowned objects can be millions, so they are looked up by their type's number.
    const key = origin === "unowned"
      ? graph.type[node]!
      : `${origin} ${rootText(graph, node, true)}`;
    const top = this.branches[0]!;
    return top.children.get(key) ?? this.#add(top, key, rootText(graph, node, true), origin, "");
  }

  #branchBelow(above: Branch, node: number): Branch {
    const graph = this.#graph;
    const { parent, via } = this.#attribution.search;
    const edge = via[node]!;
    if (!isPrinted(graph, edge)) return above;
    if (graph.kind[edge] === Kind.variable && parent[parent[node]!] === NONE) {
      if (above.origin === "variable") return this.#variableBranch(edge);
    }
    if (above.depth === MAX_DEPTH) return above;
    const key = stepKey(graph, edge);
    const known = above.children.get(key);
    if (known) return known;
    const step = stepText(graph, edge, true);
    const owner = above.example === NONE ? parent[node]! : above.example;
    const field = `${graph.typeOf(owner)}${step}${graph.typeOf(node)}`;
    // A linked list or a tree is one holder, however deep it is.
    for (let at: Branch | undefined = above; at && key !== ITEM; at = at.parent) {
      if (at.field === field) return above.children.set(key, at).get(key)!;
    }
    return this.#add(above, key, step, above.origin, field);
  }

  /** A variable starts a path of its own, since frames come and go. */
  #variableBranch(edge: number): Branch {
    const [top, name] = [this.branches[0]!, this.#graph.strings[this.#graph.label[edge]!]!];
    return top.children.get(name) ?? this.#add(top, name, name, "variable", "");
  }

  #add(parent: Branch, key: number | string, step: string, origin: Origin, field: string): Branch {
    const branch = new Branch(this.branches.length, parent, step, origin, field);
    parent.children.set(key, branch);
    this.branches.push(branch);
    return branch;
  }
}

/**
 * Returns a key that is equal for edges that print alike, without the cost of building their text.
 */
function stepKey({ kind, label, type, target }: Graph, edge: number): number {
  switch (kind[edge]) {
    case Kind.index:
    case Kind.key:
    case Kind.otherKey:
      return ITEM;
    case Kind.attribute:
    case Kind.global:
      return 2 * label[edge]!;
    default:
      return 2 * (label[edge]! || type[target[edge]!]!) + 1;
  }
}
