// The file format: JSON lines. A header, sections in chunks, and an end mark.

import { SnapshotError } from "../errors.ts";
import { damaged, field, foreign, MAX_INT } from "./checks.ts";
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
/** A section's line opens one object and at most one list. */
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
  const isPlain = detailed.length === 0 && (resident ?? time) === undefined &&
    graph.kind.every((kind) => kind <= Kind.internal);
  const header = { source, objects, references, resident, time };
  yield `${JSON.stringify({ format: FORMAT, version: isPlain ? 1 : VERSION, ...header })}\n`;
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
  yield* section("details", detailed.length, (at) => {
    const i = detailed[at]!;
    return `${i},${name[i]},${place[i]},${allocatedAt[i]}`;
  });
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

  /** Returns false if the record is none of the sections of a file that is not packed. */
  #addPlain(graph: Graph, { objects, references, details }: Record<string, unknown>): boolean {
    if (Array.isArray(objects)) this.#addObjects(graph, objects);
    else if (Array.isArray(references)) this.#addReferences(graph, references);
    else if (Array.isArray(details)) this.#addDetails(graph, details);
    else return false;
    return true;
  }

  #addDetails(graph: Graph, values: unknown[]): void {
    for (let at = 0; at < values.length; at += DETAIL_FIELDS) {
      const i = field(values[at], graph.objects - 1, "detail");
      [graph.name, graph.place, graph.allocatedAt].forEach((column, k) => {
        column[i] = field(values[at + 1 + k], graph.strings.length - 1, "detail");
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
      graph.kind[i] = field(values[at + 1], Kind.hidden, "kind");
      graph.label[i] = field(
        values[at + 2],
        graph.kind[i] === Kind.index ? MAX_INT : graph.strings.length - 1,
        "label",
      );
    }
  }
}

/** `JSON.parse` would take gigabytes for a long line of opening brackets. */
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
  // Nearly all of a packed file is lines of one text without escapes, which need no copying.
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
  const [resident, time] = [header.resident, header.time].map((value) => {
    if (value === undefined || (typeof value === "number" && value >= 0)) return value;
    throw damaged("its resident size or its time is not a number");
  });
  return { source: header.source, objects: objects!, references: references!, resident, time };
}
