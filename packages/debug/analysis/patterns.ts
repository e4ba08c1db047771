import { type Graph, NONE } from "../snapshot/graph.ts";
import type { Search } from "./liveness.ts";
import { isLocal, isPrinted, rootText, stepsTo, stepText } from "./paths.ts";

/** Objects deeper than this share the pattern of their ancestor. */
const MAX_STEPS = 10;
/** The last step of such a pattern. */
export const DEEPER = "…";

/**
 * A path without its keys and indices, such as `__main__.CACHE[*]`. Objects with the same pattern
 * are held in the same way, also across snapshots.
 */
export interface Pattern {
  /**
   * What identifies it. A linked list has one step here, however long it is, so this may be the path
   * of no object. `patternText` gives the one to print.
   */
  readonly key: string;
  readonly lastStep: string;
  readonly steps: number;
  /** Without the last step. The empty pattern has none. */
  readonly parent?: Pattern;
  next?: Map<string, Pattern>;
}

const CACHE = new WeakMap<Search, (node: number) => Pattern>();

/** Gives the pattern of an object that the search reached, and works out no more than it must. */
export function patternsIn(graph: Graph, search: Search): (node: number) => Pattern {
  if (CACHE.has(search)) return CACHE.get(search)!;
  const { parent, via } = search;
  const known = new Array<Pattern | undefined>(graph.objects);
  const empty: Pattern = { key: "", lastStep: "", steps: 0 };
  const afterParent = (node: number): Pattern => {
    const edge = via[node]!;
    if (edge === NONE) return extended(empty, rootText(graph, node, true));
    if (isLocal(graph, search, node)) return extended(empty, graph.strings[graph.label[edge]!]!);
    const [above, step] = [known[parent[node]!]!, stepText(graph, edge, true)];
    const isLink = step === above.lastStep && step !== "[*]" &&
      fieldOf(graph, search, node) === fieldOf(graph, search, ownerOf(graph, search, node));
    // A linked list is one pattern, however long.
    return isLink ? above : extended(above, step);
  };
  const unknown: number[] = [];
  const patternOf = (node: number): Pattern => {
    for (let at = node; at !== NONE && !known[at]; at = parent[at]!) unknown.push(at);
    for (let at; (at = unknown.pop()) !== undefined;) known[at] = afterParent(at);
    return known[node]!;
  };
  CACHE.set(search, patternOf);
  return patternOf;
}

/** The object's own path without keys and indices. One that is too deep is cut, and ends in `…`. */
export function patternText(graph: Graph, search: Search, node: number): string {
  const patternOf = patternsIn(graph, search);
  let last = node;
  while (patternOf(last).lastStep === DEEPER) last = search.parent[last]!;
  return stepsTo(graph, last, search, true) + (last === node ? "" : DEEPER);
}

/**
 * The last step to the object, with the types at both its ends, such as `Node.left -> Node`. A
 * structure is recursive where the same field comes twice on a path. A root has none.
 */
export function fieldOf(graph: Graph, search: Search, node: number): string | undefined {
  const owner = ownerOf(graph, search, node);
  if (owner === NONE) return undefined;
  const step = stepText(graph, search.via[node]!, true);
  return `${graph.typeOf(owner)}${step} -> ${graph.typeOf(node)}`;
}

/** The object before this one on its path as that is printed: an instance, and not its dict. */
function ownerOf(graph: Graph, { parent, via }: Search, node: number): number {
  let owner = parent[node]!;
  while (owner !== NONE && !isPrinted(graph, via[owner]!)) owner = parent[owner]!;
  return owner;
}

function extended(pattern: Pattern, step: string): Pattern {
  if (step === "" || pattern.steps > MAX_STEPS) return pattern;
  const lastStep = pattern.steps === MAX_STEPS ? DEEPER : step;
  pattern.next ??= new Map();
  if (!pattern.next.has(lastStep)) {
    pattern.next.set(lastStep, {
      key: pattern.key + lastStep,
      lastStep,
      steps: pattern.steps + 1,
      parent: pattern,
    });
  }
  return pattern.next.get(lastStep)!;
}
