import { type Graph, Kind, NONE } from "../snapshot/graph.ts";
import { rootPaths, type Search } from "./liveness.ts";

/** A long path is abbreviated to this many steps at each end. */
const STEPS_AT_EACH_END = 8;

/** The steps of a pattern that lead from a container to its items. */
export const ITEM_STEPS: readonly string[] = ["[*]", ".<key>", ".<member>"];

/** Formats one edge in Python syntax. With `asPattern`, every key and index becomes `[*]`. */
export function stepText(graph: Graph, edge: number, asPattern = false): string {
  const kind = graph.kind[edge];
  if (kind === Kind.index) return asPattern ? "[*]" : `[${graph.label[edge]}]`;
  const label = graph.strings[graph.label[edge]!]!;
  if (kind === Kind.key) return asPattern ? "[*]" : `[${quoted(label)}]`;
  if (kind === Kind.otherKey) return asPattern ? "[*]" : `[${label}]`;
  if (!isPrinted(graph, edge)) return "";
  if (kind === Kind.variable) return `.<${label}>`;
  if (kind === Kind.internal) return `.<${label || graph.typeOf(graph.target[edge]!)}>`;
  return `.${asPattern ? label.replace(/\[\d+\]$/, "[*]") : label}`;
}

/** Whether the edge is a step of a printed path. Edges to a `__dict__` or a cell are not. */
export function isPrinted({ kind }: Graph, edge: number): boolean {
  return kind[edge] !== Kind.namespace && kind[edge] !== Kind.hidden;
}

function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export function rootText(graph: Graph, node: number, asPattern = false): string {
  const name = graph.strings[graph.rootName[node]!];
  return name || `<${graph.typeOf(node)}${asPattern ? "" : ` ${graph.addressOf(node)}`}>`;
}

/** Whether the object is a running frame's variable, which starts a path of its own. */
export function isLocal(graph: Graph, { parent, via }: Search, node: number): boolean {
  return graph.kind[via[node]!] === Kind.variable && parent[parent[node]!] === NONE &&
    graph.rootName[parent[node]!] !== 0 && graph.typeOf(parent[node]!) === "frame";
}

/** Whether the object is one that Python code never names: a `__dict__`, a cell or a HAMT node. */
export function isImplementationDetail(graph: Graph, node: number): boolean {
  const type = graph.typeOf(node);
  return graph.kind[rootPaths(graph).via[node]!] === Kind.namespace || type === "cell" ||
    type === "hamt" || type.startsWith("hamt_");
}

/** Returns the objects on the path to a live object, starting with the root. */
export function nodesOnPath(graph: Graph, node: number, { parent } = rootPaths(graph)): number[] {
  const nodes: number[] = [];
  for (let at = node; at !== NONE; at = parent[at]!) nodes.push(at);
  return nodes.reverse();
}

/** Formats the path to an object, such as `__main__.CACHE['k'] -> Session`. */
export function pathTo(graph: Graph, node: number, search = rootPaths(graph)): string {
  if (!search.isReached[node]) return `(dead) ${rootText(graph, node)}`;
  const dict = graph.kind[search.via[node]!] === Kind.namespace ? ".__dict__" : "";
  return `${stepsTo(graph, node, search)}${dict} -> ${graph.typeOf(node)}`;
}

/** Formats the root and the steps that lead to an object. The search must have reached it. */
export function stepsTo(graph: Graph, node: number, search: Search, asPattern = false): string {
  const { via } = search;
  const [root, ...rest] = nodesOnPath(graph, node, search);
  const start = rest.length > 0 && isLocal(graph, search, rest[0]!)
    ? graph.strings[graph.label[via[rest.shift()!]!]!]
    : rootText(graph, root!, asPattern);
  const edges = rest.map((each) => via[each]!).filter((edge) => isPrinted(graph, edge));
  const text = (some: number[]) => some.map((edge) => stepText(graph, edge, asPattern)).join("");
  const skipped = edges.length - 2 * STEPS_AT_EACH_END;
  if (skipped <= 1) return start + text(edges);
  const [head, tail] = [edges.slice(0, STEPS_AT_EACH_END), edges.slice(-STEPS_AT_EACH_END)];
  return `${start}${text(head)} …${skipped} more… ${text(tail)}`;
}

/** Describes the last frame, task or function on the path, such as `reader, jobs.py:1`. */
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

/** Returns the object's `file:line`, if it has one. A module has only a file, so it has none. */
export function lineOf(graph: Graph, node: number): string | undefined {
  const place = graph.strings[graph.place[node]!]!;
  return /:\d+$/.test(place) ? place : undefined;
}
