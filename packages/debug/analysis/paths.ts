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
  if (kind === Kind.namespace || kind === Kind.hidden) return "";
  if (kind === Kind.variable) return `.<${label}>`;
  if (kind === Kind.internal) return `.<${label || graph.typeOf(graph.target[edge]!)}>`;
  return `.${general ? label.replace(/\[\d+\]$/, "[*]") : label}`;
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
  const { via, isReached } = search;
  if (!isReached[node]) return `(dead) ${rootText(graph, node)}`;
  const [root, ...rest] = nodesOnPath(graph, node, search);
  const start = rest.length > 0 && isLocal(graph, search, rest[0]!)
    ? graph.strings[graph.label[via[rest.shift()!]!]!]
    : rootText(graph, root!);
  const edges = rest.map((each) => via[each]!).filter((edge) => graph.kind[edge] !== Kind.hidden);
  const text = (some: number[]) => some.map((edge) => stepText(graph, edge)).join("");
  const skipped = edges.length - 2 * STEPS_AT_EACH_END;
  const steps = skipped <= 1
    ? text(edges)
    : `${text(edges.slice(0, STEPS_AT_EACH_END))} …${skipped} more… ${
      text(edges.slice(-STEPS_AT_EACH_END))
    }`;
  const dict = graph.kind[via[node]!] === Kind.namespace ? ".__dict__" : "";
  return `${start}${steps}${dict} -> ${graph.typeOf(node)}`;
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
