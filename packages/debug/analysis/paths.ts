import { derived, type Graph, Kind, NONE } from "../snapshot/graph.ts";
import { rootPaths } from "./liveness.ts";

/** A longer path shows this many steps at each end. */
const STEPS_AT_EACH_END = 8;
/** Objects deeper than this share the pattern of their ancestor. */
const MAX_PATTERN_STEPS = 10;

/** One reference as Python would write it. With `general`, any key or index is `[*]`. */
export function stepText(graph: Graph, edge: number, general = false): string {
  const kind = graph.kind[edge];
  if (kind === Kind.index) return general ? "[*]" : `[${graph.label[edge]}]`;
  const label = graph.strings[graph.label[edge]!]!;
  if (kind === Kind.key) return general ? "[*]" : `[${quoted(label)}]`;
  if (kind === Kind.otherKey) return general ? "[*]" : `[${label}]`;
  if (kind === Kind.namespace || kind === Kind.hidden) return "";
  if (kind === Kind.variable) return `.<${label}>`;
  if (kind === Kind.internal) return `.<${label || graph.typeOf(graph.target[edge]!)}>`;
  return `.${general ? label.replace(/\[\d+\]$/, "[*]") : label}`;
}

function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

function rootText(graph: Graph, node: number, general = false): string {
  const name = graph.strings[graph.rootName[node]!];
  return name || `<${graph.typeOf(node)}${general ? "" : ` ${graph.addressOf(node)}`}>`;
}

/** The objects from a root down to a live object. */
export function nodesOnPath(graph: Graph, node: number): number[] {
  const { parent } = rootPaths(graph);
  const nodes: number[] = [];
  for (let at = node; at !== NONE; at = parent[at]!) nodes.push(at);
  return nodes.reverse();
}

/** Such as `__main__.CACHE['k'] -> Session`. */
export function pathTo(graph: Graph, node: number): string {
  const { via, isReached } = rootPaths(graph);
  if (!isReached[node]) return `(dead) ${rootText(graph, node)}`;
  const [root, ...rest] = nodesOnPath(graph, node);
  const edges = rest.map((each) => via[each]!);
  const text = (some: number[]) => some.map((edge) => stepText(graph, edge)).join("");
  const skipped = edges.length - 2 * STEPS_AT_EACH_END;
  const steps = skipped <= 1
    ? text(edges)
    : `${text(edges.slice(0, STEPS_AT_EACH_END))} …${skipped} more… ${
      text(edges.slice(-STEPS_AT_EACH_END))
    }`;
  const dict = graph.kind[edges.at(-1) ?? NONE] === Kind.namespace ? ".__dict__" : "";
  return `${rootText(graph, root!)}${steps}${dict} -> ${graph.typeOf(node)}`;
}

interface Pattern {
  readonly text: string;
  readonly lastStep: string;
  readonly steps: number;
  next?: Map<string, Pattern>;
}

/**
 * Each live object's path without its keys and indices, such as `__main__.CACHE[*]`. Objects with
 * the same pattern are held in the same way, also across snapshots.
 */
export const pathPatterns = derived((graph): (node: number) => string => {
  const { order, count, parent, via } = rootPaths(graph);
  const patterns = new Array<Pattern>(graph.objects);
  const start: Pattern = { text: "", lastStep: "", steps: 0 };
  for (let i = 0; i < count; i++) {
    const node = order[i]!;
    patterns[node] = via[node] === NONE
      ? extended(start, rootText(graph, node, true))
      : extended(patterns[parent[node]!]!, stepText(graph, via[node]!, true));
  }
  return (node) => patterns[node]!.text;
});

function extended(pattern: Pattern, step: string): Pattern {
  if (step === "" || pattern.steps > MAX_PATTERN_STEPS) return pattern;
  // A linked list is one pattern, however long.
  if (step === pattern.lastStep && step !== "[*]") return pattern;
  const lastStep = pattern.steps === MAX_PATTERN_STEPS ? "…" : step;
  pattern.next ??= new Map();
  if (!pattern.next.has(lastStep)) {
    pattern.next.set(lastStep, {
      text: pattern.text + lastStep,
      lastStep,
      steps: pattern.steps + 1,
    });
  }
  return pattern.next.get(lastStep)!;
}
