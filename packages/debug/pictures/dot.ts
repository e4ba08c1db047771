import { retainedSizes } from "../analysis/dominators.ts";
import { liveness, rootPaths } from "../analysis/liveness.ts";
import { lineOf, nodesOnPath, stepText } from "../analysis/paths.ts";
import { matcher, type Selector } from "../analysis/why.ts";
import { SnapshotError } from "../errors.ts";
import { type Graph, Kind } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { type Neighbourhood, neighbourhood, ubiquitousObjects } from "./neighbourhood.ts";
import { bytes, number, printable } from "./text.ts";

/** How much of the heap to draw. */
export interface PictureOptions {
  /** How many references away from the selected objects to draw neighbours. The default is 1. */
  readonly depth?: number;
  /** The maximum number of objects to draw. The default is 40. */
  readonly maxNodes?: number;
}

const MAX_TEXT = 80;
const STEPS_IN_A_ROW = 5;
const COLOURS = {
  "asked about": "#ffe08a",
  "root": "#b9dcff",
  "alive": "#ffffff",
  "dead": "#f7c5c5",
};
const PATH_STYLE = 'color="#1558b0" penwidth=2';

/**
 * Draws a few of the selected objects, their paths from a root and their largest neighbours.
 *
 * @param snapshot The heap to draw from.
 * @param selector The objects to draw.
 * @param options Limits on the size of the picture.
 * @returns The picture in Graphviz's DOT language.
 * @throws {SnapshotError} If no object matches the selector.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { takeSnapshot, toDot } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * using cache = gc.heap.dict();
 * assert.match(toDot(takeSnapshot(gc), { object: cache }), /^digraph/);
 * ```
 */
export function toDot(
  snapshot: Snapshot,
  selector: Selector,
  { depth = 1, maxNodes = 40 }: PictureOptions = {},
): string {
  const graph = graphOf(snapshot);
  const shown = neighbourhood(graph, matcher(graph, selector), depth, maxNodes);
  if (shown.nodes.size === 0) {
    throw new SnapshotError("no object matches, so there is nothing to draw");
  }
  const { via } = rootPaths(graph);
  // Maps each edge on a subject's path to its position along that path.
  const steps = new Map(
    [...shown.subjects].flatMap((subject) =>
      nodesOnPath(graph, subject).filter((node) => shown.nodes.has(node))
        .map((node, i) => [via[node]!, i])
    ),
  );
  const swatches = Object.entries(COLOURS).map(([name, colour]) =>
    `<td bgcolor="${colour}">${name}</td>`
  );
  return [
    "digraph heap {",
    '  graph [fontname="Helvetica" fontsize=10 rankdir=LR labelloc=b]',
    '  node [fontname="Helvetica" fontsize=11 shape=box style="filled,rounded"]',
    '  edge [fontname="Helvetica" fontsize=10 color="#777777"]',
    `  label=<<table border="0" cellborder="1" cellspacing="4" cellpadding="3"><tr><td border="0">Legend</td>${
      swatches.join("")
    }` +
    '<td border="0"><font color="#1558b0"><b>path from a root</b></font></td></tr></table>>',
    ...[...shown.nodes].flatMap((node) => statements(graph, node, shown, steps)),
    "}\n",
  ].join("\n");
}

/**
 * Renders the picture of {@linkcode toDot}. Graphviz is loaded on the first call.
 *
 * @param snapshot The heap to draw from.
 * @param selector The objects to draw.
 * @param options Limits on the size of the picture.
 * @returns The picture as an SVG document.
 * @throws {SnapshotError} If no object matches the selector.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { takeSnapshot, toSvg } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * using cache = gc.heap.dict();
 * assert.match(await toSvg(takeSnapshot(gc), { object: cache }), /<svg/);
 * ```
 */
export async function toSvg(
  snapshot: Snapshot,
  selector: Selector,
  options?: PictureOptions,
): Promise<string> {
  const dot = toDot(snapshot, selector, options);
  const { instance } = await import("@viz-js/viz");
  return (await instance()).renderString(dot, { format: "svg" });
}

function statements(
  graph: Graph,
  node: number,
  { subjects, nodes }: Neighbourhood,
  steps: ReadonlyMap<number, number>,
): string[] {
  const [first, end] = [graph.firstEdge[node]!, graph.firstEdge[node + 1]!];
  const edges = new Map<number, number>();
  let hidden = 0;
  for (let edge = first; edge < end; edge++) {
    const to = graph.target[edge]!;
    if (ubiquitousObjects(graph)[to] && !steps.has(edge)) continue;
    if (!nodes.has(to) || edges.has(to)) hidden++;
    else edges.set(to, edge);
  }
  const lines = [
    graph.strings[graph.rootName[node]!]!,
    graph.typeOf(node),
    graph.strings[graph.name[node]!]!,
    lineOf(graph, node)?.replace(/^.*[\\/]/, "") ?? "",
    `frees ${bytes(retainedSizes(graph)[node]!)}`,
    hidden > 0 ? `holds ${number(hidden)} more` : "",
  ];
  const role = subjects.has(node) ? "asked about" : roleOf(graph, node);
  return [
    `  n${node} [label=${quoted(...new Set(lines.filter(Boolean)))} fillcolor="${COLOURS[role]}"]`,
    ...[...edges.values()].map((edge) => arrow(graph, node, edge, steps)),
  ];
}

/** Formats one edge. A long path wraps into rows, and every other row runs from right to left. */
function arrow(
  graph: Graph,
  from: number,
  edge: number,
  steps: ReadonlyMap<number, number>,
): string {
  const [to, step] = [graph.target[edge]!, steps.get(edge)];
  const text = graph.kind[edge] === Kind.namespace ? ".__dict__" : stepText(graph, edge);
  const label = `label=${quoted(text)}`;
  if (step === undefined) {
    const isPlaced = steps.has(rootPaths(graph).via[to]!);
    return `  n${from} -> n${to} [${label}${isPlaced ? " constraint=false" : ""}]`;
  }
  const forwards = `n${from} -> n${to} [${label} ${PATH_STYLE}]`;
  if (step % STEPS_IN_A_ROW === 0) return `  { rank=same; ${forwards} }`;
  const isLeftwards = Math.floor(step / STEPS_IN_A_ROW) % 2 === 1;
  return isLeftwards ? `  n${to} -> n${from} [${label} ${PATH_STYLE} dir=back]` : `  ${forwards}`;
}

function roleOf(graph: Graph, node: number): keyof typeof COLOURS {
  if (!liveness(graph)[node]) return "dead";
  return rootPaths(graph).parent[node]! < 0 ? "root" : "alive";
}

/** Graphviz reads both backslash escapes and entities inside a quoted string. */
function quoted(...lines: string[]): string {
  const escape = (line: string) =>
    printable(line.slice(0, MAX_TEXT)).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
  return `"${lines.map(escape).join("\\n")}"`;
}
