// Exports V8's heap snapshot format. Programs that read it rely on the order of the JSON keys.

import { liveness } from "../analysis/liveness.ts";
import { stepText } from "../analysis/paths.ts";
import { writeChunks } from "../snapshot/writing.ts";
import { joinedChunks } from "../snapshot/format.ts";
import { type Graph, interner, Kind } from "../snapshot/graph.ts";
import { maxModeFor } from "../snapshot/privacy.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";

const NODE_FIELDS = [
  "type",
  "name",
  "id",
  "self_size",
  "edge_count",
  "trace_node_id",
  "detachedness",
];
const NODE_TYPES = [
  "hidden",
  "array",
  "string",
  "object",
  "code",
  "closure",
  "regexp",
  "number",
  "native",
  "synthetic",
];
const EDGE_TYPES = ["context", "element", "property", "internal", "hidden", "shortcut", "weak"];
const [OBJECT, SYNTHETIC] = [NODE_TYPES.indexOf("object"), NODE_TYPES.indexOf("synthetic")];
const [ELEMENT, PROPERTY, INTERNAL] = ["element", "property", "internal"].map((name) =>
  EDGE_TYPES.indexOf(name)
);

const META = {
  node_fields: NODE_FIELDS,
  node_types: [NODE_TYPES, "string", "number", "number", "number", "number", "number"],
  edge_fields: ["type", "name_or_index", "to_node"],
  edge_types: [EDGE_TYPES, "string_or_number", "node"],
  trace_function_info_fields: ["function_id", "name", "script_name", "script_id", "line", "column"],
  trace_node_fields: ["id", "function_info_index", "count", "size", "children"],
  sample_fields: ["timestamp_us", "last_assigned_id"],
  location_fields: ["object_index", "script_id", "line", "column"],
};

/**
 * Writes a `.heapsnapshot` file for the Memory panel of Chrome DevTools. The file has one extra
 * node, a root that refers to every object with an external reference. Only the file's owner can
 * read it, unless the snapshot came from a world-readable file.
 *
 * @param snapshot The heap to export.
 * @param path The file to create or replace.
 * @returns A promise that resolves when the file is complete.
 * @throws {SnapshotError} If the file cannot be written.
 *
 * @example
 * ```ts
 * import { takeSnapshot, writeHeapSnapshot } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const path = await Deno.makeTempFile({ suffix: ".heapsnapshot" });
 * await writeHeapSnapshot(takeSnapshot(createGc("3.12")), path);
 * await Deno.remove(path);
 * ```
 */
export function writeHeapSnapshot(snapshot: Snapshot, path: string): Promise<void> {
  return writeChunks(path, chunks(graphOf(snapshot)), maxModeFor(snapshot));
}

function* chunks(graph: Graph): Iterable<string> {
  const strings = [""];
  const text = interner(strings);
  const isLive = liveness(graph);
  const roots = graph.select((node) =>
    graph.outside[node]! > 0 || (graph.rootName[node] !== 0 && isLive[node] === 1)
  );
  const position = (node: number) => (node + 1) * NODE_FIELDS.length;
  // Readers treat ids 0 and 1 as roots, and V8 gives heap objects odd ids, so ours start at 3.
  const node = (i: number) =>
    `${OBJECT},${text(graph.typeOf(i))},${2 * i + 3},${graph.size[i]},${
      graph.firstEdge[i + 1]! - graph.firstEdge[i]!
    },0,0`;
  const edge = (i: number) => `${edgeName(graph, i, text)},${position(graph.target[i]!)}`;
  const rootEdge = (i: number) => {
    const name = graph.strings[graph.rootName[roots[i]!]!];
    return `${name ? `${PROPERTY},${text(name)}` : `${ELEMENT},${i + 1}`},${position(roots[i]!)}`;
  };

  const edges = roots.length + graph.references;
  const counts = { node_count: graph.objects + 1, edge_count: edges, trace_function_count: 0 };
  yield `{"snapshot":${JSON.stringify({ meta: META, ...counts })},\n`;
  const root = `${SYNTHETIC},0,1,0,${roots.length},0,0`;
  yield* array("nodes", counts.node_count, (i) => i === 0 ? root : node(i - 1));
  yield ",\n";
  yield* array("edges", edges, (i) => i < roots.length ? rootEdge(i) : edge(i - roots.length));
  yield ',\n"trace_function_infos":[],\n"trace_tree":[],\n"samples":[],\n"locations":[],\n';
  yield* array("strings", strings.length, (i) => JSON.stringify(strings[i]));
  yield "}\n";
}

function edgeName(graph: Graph, edge: number, text: (text: string) => number): string {
  if (graph.kind[edge] === Kind.index) return `${ELEMENT},${graph.label[edge]}`;
  if (graph.kind[edge] === Kind.hidden) return `${INTERNAL},${text("")}`;
  return `${PROPERTY},${text(stepText(graph, edge).replace(/^\./, "") || "__dict__")}`;
}

function* array(name: string, rows: number, row: (index: number) => string): Iterable<string> {
  let separator = "";
  yield `"${name}":[`;
  for (const chunk of joinedChunks(rows, row)) {
    yield separator + chunk;
    separator = "\n,";
  }
  yield "]";
}
