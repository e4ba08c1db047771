// The file format: JSON lines. A header, sections in chunks, and an end mark.

import { SnapshotError } from "../errors.ts";
import { Graph, Kind, UNTRACKED } from "./graph.ts";

const FORMAT = "pygc-snapshot";
const VERSION = 1;
const ROWS_PER_LINE = 10_000;
const OBJECT_FIELDS = 8;
const REFERENCE_FIELDS = 3;
const MAX_INT = 2 ** 31 - 1;

export const LIMITS = {
  objects: 16_000_000,
  references: 100_000_000,
  lineLength: 2 ** 26,
  bytes: 2 ** 32,
};

export function* encode(graph: Graph): Iterable<string> {
  const { source, objects, references, strings } = graph;
  yield `${JSON.stringify({ format: FORMAT, version: VERSION, source, objects, references })}\n`;
  yield* section("strings", strings.length, (i) => JSON.stringify(strings[i]));
  yield* section(
    "objects",
    objects,
    (i) =>
      `${graph.address[i]},${graph.type[i]},${graph.size[i]},${graph.generation[i]},${
        graph.flags[i]
      },` +
      `${graph.outside[i]},${graph.rootName[i]},${graph.firstEdge[i + 1]! - graph.firstEdge[i]!}`,
  );
  yield* section(
    "references",
    references,
    (i) => `${graph.target[i]},${graph.kind[i]},${graph.label[i]}`,
  );
  yield '{"end":true}\n';
}

function* section(name: string, rows: number, row: (index: number) => string): Iterable<string> {
  for (const chunk of joinedChunks(rows, row)) yield `{"${name}":[${chunk}]}\n`;
}

/** Rows joined by commas, some thousands at a time, since one string could not hold them all. */
export function* joinedChunks(rows: number, row: (index: number) => string): Iterable<string> {
  for (let start = 0; start < rows; start += ROWS_PER_LINE) {
    yield Array.from({ length: Math.min(ROWS_PER_LINE, rows - start) }, (_, i) => row(start + i))
      .join(",");
  }
}

/** Builds a graph from lines, and checks every number, so that no analysis needs to. */
export class Decoder {
  #graph: Graph | undefined;
  #objects = 0;
  #references = 0;
  #hasEnded = false;

  get hasHeader(): boolean {
    return this.#graph !== undefined;
  }

  addLine(line: string): void {
    if (line.trim() === "") return;
    const record = parseRecord(line);
    if (!this.#graph) return void (this.#graph = fromHeader(record));
    if (this.#hasEnded) throw new SnapshotError("there is more after the end of the snapshot");
    if (record === undefined) {
      throw new SnapshotError("the line is not JSON: the file is truncated or damaged");
    }
    if (Array.isArray(record.strings)) this.#addStrings(this.#graph, record.strings);
    else if (Array.isArray(record.objects)) this.#addObjects(this.#graph, record.objects);
    else if (Array.isArray(record.references)) this.#addReferences(this.#graph, record.references);
    else if (record.end === true) this.#hasEnded = true;
    else throw damaged("the line is not part of any section");
  }

  finish(): Graph {
    const graph = this.#graph;
    if (!graph) throw new SnapshotError("the file is empty");
    if (!this.#hasEnded) throw new SnapshotError("the file is truncated: it has no end mark");
    const claimed = graph.firstEdge[this.#objects];
    if (
      this.#objects < graph.objects || this.#references < graph.references ||
      claimed !== graph.references
    ) {
      throw damaged("it has fewer objects or references than its header says");
    }
    return graph;
  }

  #addStrings({ strings }: Graph, values: unknown[]): void {
    for (const value of values) {
      if (typeof value !== "string") throw damaged("a text is not a string");
      if (strings.length === 0 && value !== "") throw damaged("the first text is not empty");
      strings.push(value);
    }
  }

  #addObjects(graph: Graph, values: unknown[]): void {
    const lastString = graph.strings.length - 1;
    for (let at = 0; at < values.length; at += OBJECT_FIELDS) {
      const i = this.#objects++;
      if (i >= graph.objects) throw damaged("it has more objects than its header says");
      graph.address[i] = field(values[at], 2 ** 64, "address");
      graph.type[i] = field(values[at + 1], lastString, "type");
      graph.size[i] = field(values[at + 2], Number.MAX_SAFE_INTEGER, "size");
      graph.generation[i] = field(values[at + 3], UNTRACKED, "generation");
      graph.flags[i] = field(values[at + 4], 7, "flags");
      graph.outside[i] = field(values[at + 5], MAX_INT, "outside count");
      graph.rootName[i] = field(values[at + 6], lastString, "root name");
      const first = graph.firstEdge[i]!;
      graph.firstEdge[i + 1] = first +
        field(values[at + 7], graph.references - first, "reference count");
    }
  }

  #addReferences(graph: Graph, values: unknown[]): void {
    for (let at = 0; at < values.length; at += REFERENCE_FIELDS) {
      const i = this.#references++;
      if (i >= graph.references) throw damaged("it has more references than its header says");
      graph.target[i] = field(values[at], graph.objects - 1, "target");
      graph.kind[i] = field(values[at + 1], Kind.internal, "kind");
      graph.label[i] = field(
        values[at + 2],
        graph.kind[i] === Kind.index ? MAX_INT : graph.strings.length - 1,
        "label",
      );
    }
  }
}

function parseRecord(line: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(line) ?? undefined;
  } catch {
    return undefined;
  }
}

export function foreign(): SnapshotError {
  return new SnapshotError(
    'this is not a pygc snapshot. Make one with "pygc-debug dump" or writeSnapshot()',
  );
}

function fromHeader(header: Record<string, unknown> | undefined): Graph {
  if (header?.format !== FORMAT) throw foreign();
  const version = field(header.version, Infinity, "version");
  if (version > VERSION) {
    throw new SnapshotError(
      `the snapshot has version ${version}, and this release reads up to ${VERSION}. Upgrade @pygc/debug`,
    );
  }
  if (version < 1 || typeof header.source !== "string") throw damaged("its header is incomplete");
  const [objects, references] = (["objects", "references"] as const).map((name) => {
    const count = field(header[name], Infinity, `number of ${name}`);
    if (count <= LIMITS[name]) return count;
    throw new SnapshotError(
      `the snapshot is too large: it has ${count} ${name}, and the limit is ${LIMITS[name]}`,
    );
  });
  return new Graph(header.source, objects!, references!);
}

function field(value: unknown, most: number, name: string): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most) {
    return value as number;
  }
  throw damaged(
    `one ${name} is ${typeof value === "number" ? `out of range (${value})` : "not a number"}`,
  );
}

function damaged(how: string): SnapshotError {
  return new SnapshotError(`the snapshot is damaged: ${how}`);
}
