import { type Graph, NONE } from "../snapshot/graph.ts";
import type { Search } from "./liveness.ts";
import { isLocal, isPrinted, rootText, stepsTo, stepText } from "./paths.ts";

/** Objects deeper than this share the pattern of their ancestor. */
const MAX_STEPS = 10;
/** The last step of a pattern that was cut at `MAX_STEPS`. */
export const TRUNCATED = "…";

/**
 * A path without its keys and indices, such as `__main__.CACHE[*]`. Objects with the same pattern
 * are held in the same way, also across snapshots.
 */
export interface Pattern {
  /**
   * The pattern's identity. A linked list of any length is collapsed to one step here, so the key
   * may not be a real path. `patternText` gives the text to print.
   */
  readonly key: string;
  readonly lastStep: string;
  readonly steps: number;
  /** The pattern without its last step. The empty pattern has no parent. */
  readonly parent?: Pattern;
  next?: Map<string, Pattern>;
}

const CACHE = new WeakMap<Search, (node: number) => Pattern>();

/** Returns a lazy, memoized function that gives the pattern of any object the search reached. */
export function patternsIn(graph: Graph, search: Search): (node: number) => Pattern {
  if (CACHE.has(search)) return CACHE.get(search)!;
  const { parent, via } = search;
  const known = new Array<Pattern | undefined>(graph.objects);
  const empty: Pattern = { key: "", lastStep: "", steps: 0 };
  const fromParent = (node: number): Pattern => {
    const edge = via[node]!;
    if (edge === NONE) return withStep(empty, rootText(graph, node, true));
    if (isLocal(graph, search, node)) return withStep(empty, graph.strings[graph.label[edge]!]!);
    const [above, step] = [known[parent[node]!]!, stepText(graph, edge, true)];
    const isRepeatedField = step === above.lastStep && step !== "[*]" &&
      fieldOf(graph, search, node) === fieldOf(graph, search, ownerOf(graph, search, node));
    // A linked list is one pattern, however long.
    return isRepeatedField ? above : withStep(above, step);
  };
  const unknown: number[] = [];
  const patternOf = (node: number): Pattern => {
    for (let at = node; at !== NONE && !known[at]; at = parent[at]!) unknown.push(at);
    for (let at; (at = unknown.pop()) !== undefined;) known[at] = fromParent(at);
    return known[node]!;
  };
  CACHE.set(search, patternOf);
  return patternOf;
}

/**
 * Formats the object's real path as a pattern. A path beyond `MAX_STEPS` is cut and ends in `…`.
 */
export function patternText(graph: Graph, search: Search, node: number): string {
  const patternOf = patternsIn(graph, search);
  let last = node;
  while (patternOf(last).lastStep === TRUNCATED) last = search.parent[last]!;
  return stepsTo(graph, last, search, true) + (last === node ? "" : TRUNCATED);
}

/**
 * Describes the last step to the object with the types at both ends, such as `Node.left -> Node`. A
 * structure is recursive if the same field occurs twice on a path. A root has no field.
 */
export function fieldOf(graph: Graph, search: Search, node: number): string | undefined {
  const owner = ownerOf(graph, search, node);
  if (owner === NONE) return undefined;
  const step = stepText(graph, search.via[node]!, true);
  return `${graph.typeOf(owner)}${step} -> ${graph.typeOf(node)}`;
}

/** Returns the previous object on the printed path, such as an instance and not its `__dict__`. */
function ownerOf(graph: Graph, { parent, via }: Search, node: number): number {
  let owner = parent[node]!;
  while (owner !== NONE && !isPrinted(graph, via[owner]!)) owner = parent[owner]!;
  return owner;
}

function withStep(pattern: Pattern, step: string): Pattern {
  if (step === "" || pattern.steps > MAX_STEPS) return pattern;
  const lastStep = pattern.steps === MAX_STEPS ? TRUNCATED : step;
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
