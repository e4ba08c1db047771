import { type Graph, NONE } from "../snapshot/graph.ts";
import type { Search } from "./liveness.ts";
import { isLocal, rootText, stepText } from "./paths.ts";

/** Objects deeper than this share the pattern of their ancestor. */
const MAX_STEPS = 10;
/** The last step of such a pattern. */
export const DEEPER = "…";

/**
 * A path without its keys and indices, such as `__main__.CACHE[*]`. Objects with the same pattern
 * are held in the same way, also across snapshots.
 */
export interface Pattern {
  readonly text: string;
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
  const empty: Pattern = { text: "", lastStep: "", steps: 0 };
  const afterParent = (node: number): Pattern => {
    const edge = via[node]!;
    if (edge === NONE) return extended(empty, rootText(graph, node, true));
    if (isLocal(graph, search, node)) return extended(empty, graph.strings[graph.label[edge]!]!);
    return extended(known[parent[node]!]!, stepText(graph, edge, true));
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

function extended(pattern: Pattern, step: string): Pattern {
  if (step === "" || pattern.steps > MAX_STEPS) return pattern;
  // A linked list is one pattern, however long.
  if (step === pattern.lastStep && step !== "[*]") return pattern;
  const lastStep = pattern.steps === MAX_STEPS ? DEEPER : step;
  pattern.next ??= new Map();
  if (!pattern.next.has(lastStep)) {
    pattern.next.set(lastStep, {
      text: pattern.text + lastStep,
      lastStep,
      steps: pattern.steps + 1,
      parent: pattern,
    });
  }
  return pattern.next.get(lastStep)!;
}
