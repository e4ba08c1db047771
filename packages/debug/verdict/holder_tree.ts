// Groups a snapshot's live objects by their path without keys and indices. The groups form a tree,
// as the paths do.

import { rootText, stepText } from "../analysis/paths.ts";
import { type Graph, Kind, NONE } from "../snapshot/graph.ts";
import type { Attribution, Origin } from "./attribution.ts";

/** Objects deeper than this count for their ancestor's holder. */
const MAX_DEPTH = 12;
const ITEM = -1;

export class Branch {
  readonly children: Map<number | string, Branch> = new Map();
  /** Of the objects with this very path, without those of the children. */
  size = 0;
  items = 0;
  /** The largest item of the largest container, as a leak's items are. Its path is the branch's. */
  example: number = NONE;
  exampleBulk = -1;

  constructor(
    /** Its position in the tree's list. */
    readonly number: number,
    readonly parent: Branch | undefined,
    readonly step: string,
    readonly origin: Origin,
    /** The step with the types at its ends. A structure is recursive where one comes twice. */
    readonly field: string,
    readonly depth: number = parent ? parent.depth + 1 : 0,
  ) {}
}

export class HolderTree {
  /** Each comes after its parent. The first stands for the whole heap. */
  readonly branches: Branch[] = [new Branch(0, undefined, "", "library", "")];
  /** For each object, the number of its branch. That is 0 for a dead one. */
  readonly branchOf: Int32Array;
  readonly #graph: Graph;
  readonly #attribution: Attribution;

  constructor(graph: Graph, attribution: Attribution) {
    this.#graph = graph;
    this.#attribution = attribution;
    this.branchOf = new Int32Array(graph.objects);
    const { order, count, parent, via } = attribution.search;
    const isFolded = new Uint8Array(graph.objects);
    for (let i = 0; i < count; i++) {
      const node = order[i]!;
      const owner = parent[node]!;
      const above = owner === NONE ? undefined : this.branches[this.branchOf[owner]!]!;
      const branch = above ? this.#branchBelow(above, node) : this.#rootBranch(node);
      this.branchOf[node] = branch.number;
      branch.size += graph.size[node]!;
      if (above) isFolded[node] = isFolded[owner]!;
      if (above && isUnprinted(graph, via[node]!)) continue;
      branch.items++;
      if (branch.depth > 1 && branch.parent !== above) isFolded[node] = 1;
      if (above === branch) isFolded[node] = 1;
      const bulk = graph.size[node]! + (above ? graph.size[owner]! : 0);
      if (bulk < branch.exampleBulk || (isFolded[node] && branch.example !== NONE)) continue;
      branch.example = node;
      branch.exampleBulk = bulk;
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
    if (isUnprinted(graph, edge)) return above;
    if (graph.kind[edge] === Kind.variable && parent[parent[node]!] === NONE) {
      if (above.origin === "variable") return this.#variableBranch(edge);
    }
    if (above.depth === MAX_DEPTH) return above;
    const key = stepKey(graph, edge);
    const known = above.children.get(key);
    if (known) return known;
    const step = stepText(graph, edge, true);
    const field = `${graph.typeOf(this.#exampleOrOwner(above, node))}${step}${graph.typeOf(node)}`;
    // A linked list or a tree is one holder, however deep it is.
    for (let at: Branch | undefined = above; at && key !== ITEM; at = at.parent) {
      if (at.field === field) return above.children.set(key, at).get(key)!;
    }
    return this.#add(above, key, step, above.origin, field);
  }

  #exampleOrOwner(above: Branch, node: number): number {
    return above.example === NONE ? this.#attribution.search.parent[node]! : above.example;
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

/** Whether the reference leads to a dict of attributes or a cell, for which a path has no step. */
function isUnprinted({ kind }: Graph, edge: number): boolean {
  return kind[edge] === Kind.namespace || kind[edge] === Kind.hidden;
}

/** The same number for all references that are printed alike, without making their text. */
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
