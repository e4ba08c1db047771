// Decodes the packed sections that the CPython dumper writes: binary records in base64, which refer
// to objects by address. Addresses are resolved here to shorten the dumped program's pause.
//
// The large sections are decoded straight into the graph's columns, so the heap is in memory only
// once. Until `finish` runs, four columns therefore hold raw values from the file:
// - `address` holds 64-bit integers, not doubles.
// - `type` holds indices into the `types` section.
// - `outside` holds whole reference counts.
// - `firstEdge` also counts the references whose target has no row.

import { Buffer } from "node:buffer";
import { AddressTable } from "./address_table.ts";
import { atMost, damaged, MAX_INT, outOfRange } from "./checks.ts";
import { columns } from "./columns.ts";
import { type Graph, IN_GARBAGE, Kind, NONE, UNTRACKED } from "./graph.ts";

/** The size of one record of each section, in bytes. */
const WIDTHS = { types: 8, layouts: 4, steps: 5, rows: 29, counts: 4, targets: 8, details: 13 };
type SectionName = keyof typeof WIDTHS;

/** The dumper marks a root with a reference count of all ones, which reads as -1. */
const ROOT_COUNT = -1;
const DETAILS = ["name", "place", "allocatedAt", "rootName"] as const;

export class PackedSections {
  readonly #graph: Graph;
  /** The low and the high word of each object's address, and of each reference's target. */
  readonly #addresses: Int32Array;
  readonly #targets: Int32Array;
  readonly #layouts: Uint32Array;
  readonly #sections: Record<SectionName, Section>;

  constructor(graph: Graph) {
    this.#graph = graph;
    const { buffer, byteOffset } = graph.address;
    this.#addresses = new Int32Array(buffer, byteOffset, 2 * graph.objects);
    ({ targets: this.#targets, layouts: this.#layouts } = columns({
      targets: [Int32Array, 2 * graph.references],
      layouts: [Uint32Array, graph.objects],
    }));
    this.#sections = {
      types: new Section("types"),
      layouts: new Section("layouts"),
      steps: new Section("steps"),
      details: new Section("details"),
      rows: new Section("rows", graph.objects),
      counts: new Section("counts", graph.objects),
      targets: new Section("targets", graph.references),
    };
  }

  /** Adds a line of the file. Returns false if the line belongs to no packed section. */
  add(record: Record<string, unknown>): boolean {
    const [name = "", text] = Object.entries(record)[0] ?? [];
    if (typeof text !== "string" || !Object.hasOwn(WIDTHS, name)) return false;
    const section = this.#sections[name as SectionName];
    const first = section.taken;
    section.append(text);
    if (name === "rows") this.#addRows(section.take(), first);
    else if (name === "counts") copyWords(section.take(), this.#graph.outside, first);
    else if (name === "targets") copyWords(section.take(), this.#targets, 2 * first);
    return true;
  }

  finish(): void {
    for (const section of Object.values(this.#sections)) section.checkLength();
    const table = new AddressTable(this.#addresses);
    this.#resolveTypes();
    this.#resolveReferences(table);
    this.#resolveOutsideCounts();
    this.#addDetails(table);
    // This overwrites the words that the table reads, so it comes last.
    this.#resolveAddresses();
  }

  #addRows(rows: DataView, first: number): void {
    const { type, size, generation, firstEdge, references } = this.#graph;
    const addresses = this.#addresses;
    const layouts = this.#layouts;
    const end = rows.byteLength;
    for (let node = first, at = 0; at < end; node++, at += WIDTHS.rows) {
      addresses[2 * node] = rows.getInt32(at, true);
      addresses[2 * node + 1] = rows.getInt32(at + 4, true);
      type[node] = rows.getInt32(at + 8, true);
      const bytes = uint64(rows.getInt32(at + 12, true), rows.getInt32(at + 16, true));
      if (bytes > Number.MAX_SAFE_INTEGER) throw outOfRange(bytes, "size");
      size[node] = bytes;
      layouts[node] = rows.getUint32(at + 20, true);
      firstEdge[node + 1] = firstEdge[node]! +
        atMost(rows.getUint32(at + 24, true), references - firstEdge[node]!, "reference count");
      generation[node] = atMost(rows.getUint8(at + 28), UNTRACKED, "generation");
    }
  }

  #resolveTypes(): void {
    const { objects, type, flags, strings } = this.#graph;
    const types = this.#sections.types;
    const names = types.column(0, 4, strings.length - 1, "type");
    const flagsOfType = types.column(4, 4, 3, "flags");
    for (let node = 0; node < objects; node++) {
      const position = atMost(type[node]! >>> 0, names.length - 1, "type");
      type[node] = names[position]!;
      flags[node] = flagsOfType[position]!;
    }
  }

  /**
   * Turns target addresses into nodes, and labels each edge from its object's layout. If an object
   * has more references than its layout has steps, the last step repeats, and an index increments.
   */
  #resolveReferences(table: AddressTable): void {
    const { objects, references, firstEdge, target, kind, label, strings } = this.#graph;
    const targets = this.#targets;
    const layouts = this.#layouts;
    const kinds = this.#sections.steps.column(0, 1, Kind.hidden, "kind");
    const labels = this.#sections.steps.column(1, 4, MAX_INT, "label");
    const starts = this.#sections.layouts.column(0, 4, kinds.length, "layout");
    let read = 0;
    let edge = 0;
    for (let node = 0; node < objects; node++) {
      const count = firstEdge[node + 1]! - read;
      const layout = layouts[node]!;
      const first = layout < starts.length ? starts[layout]! : kinds.length;
      const last = (layout + 1 < starts.length ? starts[layout + 1]! : kinds.length) - 1;
      if (count > 0 && last < first) throw damaged("a layout is empty");
      for (let i = 0; i < count; i++, read++) {
        const to = table.find(targets[2 * read]!, targets[2 * read + 1]!);
        // The target has no row if the dumper omitted it, as it does with its own objects.
        if (to === NONE) continue;
        const step = Math.min(first + i, last);
        target[edge] = to;
        kind[edge] = kinds[step]!;
        label[edge++] = kinds[step] === Kind.index
          ? atMost(labels[step]! + first + i - step, MAX_INT, "label")
          : atMost(labels[step]!, strings.length - 1, "label");
      }
      firstEdge[node + 1] = edge;
    }
    if (read < references) throw damaged("it has references that belong to no object");
    this.#graph.keepReferences(edge);
  }

  #resolveOutsideCounts(): void {
    const { objects, outside, target } = this.#graph;
    for (let node = 0; node < objects; node++) {
      if (outside[node]! < ROOT_COUNT) outside[node] = MAX_INT;
    }
    for (let edge = 0; edge < target.length; edge++) {
      if (outside[target[edge]!]! > 0) outside[target[edge]!]!--;
    }
    for (let node = 0; node < objects; node++) if (outside[node] === ROOT_COUNT) outside[node] = 1;
  }

  #addDetails(table: AddressTable): void {
    const graph = this.#graph;
    const details = this.#sections.details.take();
    for (let at = 0; at < details.byteLength; at += WIDTHS.details) {
      const node = table.find(details.getInt32(at, true), details.getInt32(at + 4, true));
      const column = DETAILS[atMost(details.getUint8(at + 8), DETAILS.length, "detail")];
      const text = atMost(details.getUint32(at + 9, true), graph.strings.length - 1, "detail");
      if (node === NONE) continue;
      if (column) graph[column][node] = text;
      else graph.flags[node]! |= IN_GARBAGE;
    }
  }

  #resolveAddresses(): void {
    const { objects, address } = this.#graph;
    const words = this.#addresses;
    for (let node = 0; node < objects; node++) {
      address[node] = uint64(words[2 * node]!, words[2 * node + 1]!);
    }
  }
}

/** Buffers a section's decoded bytes until they are taken, since a line may end within a record. */
class Section {
  readonly #name: SectionName;
  /** The number of records that the header declares, if it declares one for this section. */
  readonly #expected: number | undefined;
  #bytes = Buffer.alloc(0);
  #start = 0;
  #end = 0;
  /** How many records have been taken. */
  taken = 0;

  constructor(name: SectionName, expected?: number) {
    this.#name = name;
    this.#expected = expected;
  }

  append(base64: string): void {
    const left = this.#bytes.subarray(this.#start, this.#end);
    const needed = left.length + base64.length;
    const isFull = needed > this.#bytes.length;
    if (isFull) this.#bytes = Buffer.alloc(2 * needed);
    if (isFull || this.#start > 0) this.#bytes.set(left);
    this.#start = 0;
    this.#end = left.length + this.#bytes.write(base64, left.length, "base64");
    if (this.#records > (this.#expected ?? Infinity)) throw this.#wrongLength();
  }

  /** Consumes the complete records. The view is valid only until the next `append`. */
  take(): DataView {
    const count = Math.floor(this.#records) - this.taken;
    const { buffer, byteOffset } = this.#bytes;
    const view = new DataView(buffer, byteOffset + this.#start, count * WIDTHS[this.#name]);
    this.#start += view.byteLength;
    this.taken += count;
    return view;
  }

  /** Reads the `width` bytes at `offset` of every record. `take` must not have been called. */
  column(offset: number, width: 1 | 4, most: number, name: string): Int32Array {
    return Int32Array.from(
      { length: this.#records },
      (_, i) => atMost(this.#bytes.readUIntLE(i * WIDTHS[this.#name] + offset, width), most, name),
    );
  }

  checkLength(): void {
    if (this.#records !== (this.#expected ?? Math.floor(this.#records))) throw this.#wrongLength();
  }

  get #records(): number {
    return this.taken + (this.#end - this.#start) / WIDTHS[this.#name];
  }

  #wrongLength(): Error {
    return damaged(`its ${this.#name} have the wrong length`);
  }
}

function copyWords(from: DataView, to: Int32Array, first: number): void {
  const count = from.byteLength / 4;
  for (let i = 0; i < count; i++) to[first + i] = from.getInt32(4 * i, true);
}

function uint64(low: number, high: number): number {
  return (low >>> 0) + (high >>> 0) * 2 ** 32;
}
