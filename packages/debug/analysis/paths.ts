import { type Graph, Kind, NONE } from "../snapshot/graph.ts";
import { rootPaths, type Search } from "./liveness.ts";

/** A longer path shows this many steps at each end. */
const STEPS_AT_EACH_END = 8;

/** One reference as Python would write it. With `general`, any key or index is `[*]`. */
export function stepText(graph: Graph, edge: number, general = false): string {
  const kind = graph.kind[edge];
  if (kind === Kind.index) return general ? "[*]" : `[${graph.label[edge]}]`;
  const label = graph.strings[graph.label[edge]!]!;
  if (kind === Kind.key) return general ? "[*]" : `[${quoted(label)}]`;
  if (kind === Kind.otherKey) return general ? "[*]" : `[${label}]`;
  if (!isPrinted(graph, edge)) return "";
  if (kind === Kind.variable) return `.<${label}>`;
  if (kind === Kind.internal) return `.<${label || graph.typeOf(graph.target[edge]!)}>`;
  return `.${general ? label.replace(/\[\d+\]$/, "[*]") : label}`;
}

/** Whether a path shows the reference. It leaves out plumbing, such as a dict of attributes. */
export function isPrinted({ kind }: Graph, edge: number): boolean {
  return kind[edge] !== Kind.namespace && kind[edge] !== Kind.hidden;
}

function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export function rootText(graph: Graph, node: number, general = false): string {
  const name = graph.strings[graph.rootName[node]!];
  return name || `<${graph.typeOf(node)}${general ? "" : ` ${graph.addressOf(node)}`}>`;
}

/** Whether the object is a running frame's variable, which starts a path of its own. */
export function isLocal(graph: Graph, { parent, via }: Search, node: number): boolean {
  return graph.kind[via[node]!] === Kind.variable && parent[parent[node]!] === NONE &&
    graph.rootName[parent[node]!] !== 0 && graph.typeOf(parent[node]!) === "frame";
}

/** Whether the program has no word for it: a dict of attributes, a cell, a context's node. */
export function isPlumbing(graph: Graph, node: number): boolean {
  const type = graph.typeOf(node);
  return graph.kind[rootPaths(graph).via[node]!] === Kind.namespace || type === "cell" ||
    type === "hamt" || type.startsWith("hamt_");
}

/** The objects from a root down to a live object. */
export function nodesOnPath(graph: Graph, node: number, { parent } = rootPaths(graph)): number[] {
  const nodes: number[] = [];
  for (let at = node; at !== NONE; at = parent[at]!) nodes.push(at);
  return nodes.reverse();
}

/** Such as `__main__.CACHE['k'] -> Session`. */
export function pathTo(graph: Graph, node: number, search = rootPaths(graph)): string {
  if (!search.isReached[node]) return `(dead) ${rootText(graph, node)}`;
  const dict = graph.kind[search.via[node]!] === Kind.namespace ? ".__dict__" : "";
  return `${stepsTo(graph, node, search)}${dict} -> ${graph.typeOf(node)}`;
}

/** The root and the steps to an object that the search reached. `general` is as for `stepText`. */
export function stepsTo(graph: Graph, node: number, search: Search, general = false): string {
  const { via } = search;
  const [root, ...rest] = nodesOnPath(graph, node, search);
  const start = rest.length > 0 && isLocal(graph, search, rest[0]!)
    ? graph.strings[graph.label[via[rest.shift()!]!]!]
    : rootText(graph, root!, general);
  const edges = rest.map((each) => via[each]!).filter((edge) => isPrinted(graph, edge));
  const text = (some: number[]) => some.map((edge) => stepText(graph, edge, general)).join("");
  const skipped = edges.length - 2 * STEPS_AT_EACH_END;
  const steps = skipped <= 1
    ? text(edges)
    : `${text(edges.slice(0, STEPS_AT_EACH_END))} …${skipped} more… ${
      text(edges.slice(-STEPS_AT_EACH_END))
    }`;
  return start + steps;
}

/** The last code on the object's path, such as `reader, jobs.py:1`. */
export function placeOf(
  graph: Graph,
  node: number,
  { parent } = rootPaths(graph),
): string | undefined {
  for (let at = node; at !== NONE; at = parent[at]!) {
    const line = lineOf(graph, at);
    if (line === undefined) continue;
    const name = graph.strings[graph.name[at]! || graph.rootName[at]!] || graph.typeOf(at);
    return `${name}, ${line}`;
  }
}

/** The object's own `file:line`, if it is code. A module's place is only a file, and is left out. */
export function lineOf(graph: Graph, node: number): string | undefined {
  const place = graph.strings[graph.place[node]!]!;
  return /:\d+$/.test(place) ? place : undefined;
}
