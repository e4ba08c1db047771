// Encodes and decodes snapshot files. A file is JSON lines: a header, then each section in chunks,
// then an end mark. docs/snapshots.md specifies the format.

import { SnapshotError } from "../errors.ts";
import { checked, damaged, MAX_INT, notASnapshot } from "./checks.ts";
import { Graph, type Header, Kind, UNTRACKED } from "./graph.ts";
import { PackedSections } from "./packed.ts";

const FORMAT = "pygc-snapshot";
/** A graph that needs nothing of version 2 is written as version 1. */
const VERSION = 2;
const ROWS_PER_LINE = 10_000;
const OBJECT_FIELDS = 8;
const REFERENCE_FIELDS = 3;
const DETAIL_FIELDS = 4;
const MAX_BLANK_LINES = 1_000_000;
/** A valid line opens only one object and one array, so this limit is generous. */
const MAX_BRACKETS = 100;

export const LIMITS = {
  objects: 16_000_000,
  references: 100_000_000,
  lineLength: 2 ** 26,
  bytes: 2 ** 32,
};

export function* encode(graph: Graph): Iterable<string> {
  const { source, objects, references, resident, time, strings, name, place, allocatedAt } = graph;
  const detailed = graph.select((i) => name[i]! + place[i]! + allocatedAt[i]! > 0);
  const fitsVersion1 = detailed.length === 0 && (resident ?? time) === undefined &&
    graph.kind.every((kind) => kind <= Kind.internal);
  const header = { source, objects, references, resident, time };
  yield `${JSON.stringify({ format: FORMAT, version: fitsVersion1 ? 1 : VERSION, ...header })}\n`;
  yield* section("strings", strings.length, (i) => JSON.stringify(strings[i]));
  const { address, type, size, generation, flags, outside, rootName, firstEdge } = graph;
  yield* section("objects", objects, (i) => {
    const edges = firstEdge[i + 1]! - firstEdge[i]!;
    return `${address[i]},${type[i]},${size[i]},${generation[i]},${flags[i]},${outside[i]},${
      rootName[i]
    },${edges}`;
  });
  const { target, kind, label } = graph;
  yield* section("references", references, (i) => `${target[i]},${kind[i]},${label[i]}`);
  yield* section("details", detailed.length, (at) => {
    const i = detailed[at]!;
    return `${i},${name[i]},${place[i]},${allocatedAt[i]}`;
  });
  yield '{"end":true}\n';
}

function* section(name: string, rows: number, row: (index: number) => string): Iterable<string> {
  for (const chunk of joinedChunks(rows, row)) yield `{"${name}":[${chunk}]}\n`;
}

/** Yields the rows joined by commas, in chunks, since all of them may not fit in one string. */
export function* joinedChunks(rows: number, row: (index: number) => string): Iterable<string> {
  for (let start = 0; start < rows; start += ROWS_PER_LINE) {
    yield Array.from({ length: Math.min(ROWS_PER_LINE, rows - start) }, (_, i) => row(start + i))
      .join(",");
  }
}

/** Builds a graph from a file's lines. It range-checks every number, so analyses need not. */
export class Decoder {
  #graph: Graph | undefined;
  #packed: PackedSections | undefined;
  #objects = 0;
  #references = 0;
  #blankLines = 0;
  #hasEnded = false;

  get hasHeader(): boolean {
    return this.#graph !== undefined;
  }

  addLine(line: string): void {
    if (line.trim() === "") {
      if (++this.#blankLines <= MAX_BLANK_LINES) return;
      throw damaged(`it has more than ${MAX_BLANK_LINES} blank lines`);
    }
    if (!this.#graph) return this.#begin(parseRecord(line));
    if (this.#hasEnded) throw new SnapshotError("there is more after the end of the snapshot");
    if (hasTooManyBrackets(line)) throw damaged("the line has deeply nested or too many lists");
    const record = parseRecord(line);
    if (record === undefined) {
      throw new SnapshotError("the line is not JSON: the file is truncated or damaged");
    }
    if (Array.isArray(record.strings)) this.#addStrings(this.#graph, record.strings);
    else if (record.end === true) this.#hasEnded = true;
    else if (!(this.#packed?.add(record) ?? this.#addPlain(this.#graph, record))) {
      throw damaged("the line is not part of any section");
    }
  }

  finish(): Graph {
    const graph = this.#graph;
    if (!graph) throw new SnapshotError("the file is empty");
    if (!this.#hasEnded) throw new SnapshotError("the file is truncated: it has no end mark");
    if (this.#packed) {
      this.#packed.finish();
      return graph;
    }
    const claimed = graph.firstEdge[this.#objects];
    if (
      this.#objects < graph.objects || this.#references < graph.references ||
      claimed !== graph.references
    ) {
      throw damaged("it has fewer objects or references than its header says");
    }
    return graph;
  }

  #begin(record: Record<string, unknown> | undefined): void {
    this.#graph = new Graph(checkedHeader(record));
    if (record!.packed === true) this.#packed = new PackedSections(this.#graph);
  }

  /** Adds a line of an unpacked file. Returns false if the line belongs to no known section. */
  #addPlain(graph: Graph, { objects, references, details }: Record<string, unknown>): boolean {
    if (Array.isArray(objects)) this.#addObjects(graph, objects);
    else if (Array.isArray(references)) this.#addReferences(graph, references);
    else if (Array.isArray(details)) this.#addDetails(graph, details);
    else return false;
    return true;
  }

  #addDetails(graph: Graph, values: unknown[]): void {
    for (let at = 0; at < values.length; at += DETAIL_FIELDS) {
      const i = checked(values[at], graph.objects - 1, "detail");
      [graph.name, graph.place, graph.allocatedAt].forEach((column, k) => {
        column[i] = checked(values[at + 1 + k], graph.strings.length - 1, "detail");
      });
    }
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
      graph.address[i] = checked(values[at], 2 ** 64, "address");
      graph.type[i] = checked(values[at + 1], lastString, "type");
      graph.size[i] = checked(values[at + 2], Number.MAX_SAFE_INTEGER, "size");
      graph.generation[i] = checked(values[at + 3], UNTRACKED, "generation");
      graph.flags[i] = checked(values[at + 4], 7, "flags");
      graph.outside[i] = checked(values[at + 5], MAX_INT, "outside count");
      graph.rootName[i] = checked(values[at + 6], lastString, "root name");
      const first = graph.firstEdge[i]!;
      graph.firstEdge[i + 1] = first +
        checked(values[at + 7], graph.references - first, "reference count");
    }
  }

  #addReferences(graph: Graph, values: unknown[]): void {
    for (let at = 0; at < values.length; at += REFERENCE_FIELDS) {
      const i = this.#references++;
      if (i >= graph.references) throw damaged("it has more references than its header says");
      graph.target[i] = checked(values[at], graph.objects - 1, "target");
      graph.kind[i] = checked(values[at + 1], Kind.hidden, "kind");
      const maxLabel = graph.kind[i] === Kind.index ? MAX_INT : graph.strings.length - 1;
      graph.label[i] = checked(values[at + 2], maxLabel, "label");
    }
  }
}

/** Guards `JSON.parse`, which would use gigabytes of memory on a long line of opening brackets. */
function hasTooManyBrackets(line: string): boolean {
  const hasTwo = (bracket: string) => line.includes(bracket, line.indexOf(bracket) + 1);
  if (!hasTwo("[") && !hasTwo("{")) return false;
  let brackets = 0;
  let isInString = false;
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += character === "\\" ? 1 : 0;
    else if ((character === "[" || character === "{") && ++brackets > MAX_BRACKETS) return true;
  }
  return false;
}

function parseRecord(line: string): Record<string, unknown> | undefined {
  // Fast path: most lines of a packed file are one base64 string, which is sliced and not copied.
  const [start, name] = /^\{"(\w+)":"/.exec(line) ?? [];
  if (start && line.endsWith('"}') && !line.includes("\\")) {
    const end = line.indexOf('"', start.length);
    if (end === line.length - 2) return { [name!]: line.slice(start.length, end) };
  }
  try {
    return JSON.parse(line) ?? undefined;
  } catch {
    return undefined;
  }
}

function checkedHeader(header: Record<string, unknown> | undefined): Header {
  if (header?.format !== FORMAT) throw notASnapshot();
  const version = checked(header.version, Infinity, "version");
  if (version > VERSION) {
    throw new SnapshotError(
      `the snapshot has version ${version}, and this release reads up to ${VERSION}. Upgrade @pygc/debug`,
    );
  }
  if (version < 1 || typeof header.source !== "string") throw damaged("its header is incomplete");
  const [objects, references] = (["objects", "references"] as const).map((name) => {
    const count = checked(header[name], Infinity, `number of ${name}`);
    if (count <= LIMITS[name]) return count;
    throw new SnapshotError(
      `the snapshot is too large: it has ${count} ${name}, and the limit is ${LIMITS[name]}`,
    );
  });
  const [resident, time] = [header.resident, header.time].map((value) => {
    if (value === undefined || (typeof value === "number" && value >= 0)) return value;
    throw damaged("its resident size or its time is not a number");
  });
  return { source: header.source, objects: objects!, references: references!, resident, time };
}
