// The sections that a CPython writes: bytes in base64, with addresses for references. Resolving
// them here spares the program that is stopped meanwhile.

import { Buffer } from "node:buffer";
import { damaged, field, MAX_INT } from "./checks.ts";
import { Graph, type Header, IN_GARBAGE, Kind, NONE, UNTRACKED } from "./graph.ts";

/** The bytes of one record of each section. */
const WIDTHS = { types: 8, layouts: 4, steps: 5, rows: 29, counts: 4, targets: 8, details: 13 };
type Section = keyof typeof WIDTHS;

const ALWAYS_HELD = 2 ** 32 - 1;
const DETAILS = ["name", "place", "allocatedAt", "rootName"] as const;

export class PackedSections {
  readonly #header: Header;
  readonly #chunks = new Map<string, Buffer[]>(Object.keys(WIDTHS).map((name) => [name, []]));

  constructor(header: Header) {
    this.#header = header;
  }

  /** Returns false if the record is none of these sections. */
  add(record: Record<string, unknown>): boolean {
    const [name = "", text] = Object.entries(record)[0] ?? [];
    return typeof text === "string" && !!this.#chunks.get(name)?.push(Buffer.from(text, "base64"));
  }

  finish(strings: string[]): Graph {
    const { objects, references } = this.#header;
    const rows = this.#take("rows", objects);
    const targets = this.#take("targets", references);
    const addresses = new AddressTable(rows, objects);
    // What the dumper leaves out, such as its own objects, has no row.
    const nodes = Int32Array.from({ length: references }, (_, i) => addresses.find(targets, 8 * i));
    const known = nodes.reduce((count, node) => count + Number(node !== NONE), 0);
    const graph = new Graph({ ...this.#header, references: known }, strings);
    this.#addObjects(graph, rows);
    this.#addReferences(graph, rows, nodes);
    this.#addOutsideCounts(graph);
    this.#addDetails(graph, addresses);
    return graph;
  }

  #take(name: Section, records?: number): DataView {
    const bytes = Buffer.concat(this.#chunks.get(name)!.splice(0));
    const count = bytes.length / WIDTHS[name];
    if (!Number.isInteger(count) || count !== (records ?? count)) {
      throw damaged(`its ${name} have the wrong length`);
    }
    return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  #addObjects(graph: Graph, rows: DataView): void {
    const types = this.#take("types");
    const lastType = types.byteLength / WIDTHS.types - 1;
    for (let node = 0, at = 0; node < graph.objects; node++, at += WIDTHS.rows) {
      const type = WIDTHS.types * field(rows.getUint32(at + 8, true), lastType, "type");
      graph.address[node] = uint64(rows, at);
      graph.type[node] = field(types.getUint32(type, true), graph.strings.length - 1, "type");
      graph.flags[node] = field(types.getUint32(type + 4, true), 3, "flags");
      graph.size[node] = field(uint64(rows, at + 12), Number.MAX_SAFE_INTEGER, "size");
      graph.generation[node] = field(rows.getUint8(at + 28), UNTRACKED, "generation");
    }
  }

  /** A layout's last step serves for all the references that are left, and an index counts on. */
  #addReferences(graph: Graph, rows: DataView, nodes: Int32Array): void {
    const [layouts, steps] = [this.#take("layouts"), this.#take("steps")];
    const [layoutCount, stepCount] = [layouts.byteLength / 4, steps.byteLength / WIDTHS.steps];
    const startOf = (layout: number) =>
      layout < layoutCount
        ? field(layouts.getUint32(4 * layout, true), stepCount, "layout")
        : stepCount;
    let [read, edge] = [0, 0];
    for (let node = 0, at = 0; node < graph.objects; node++, at += WIDTHS.rows) {
      const count = field(rows.getUint32(at + 24, true), nodes.length - read, "reference count");
      const layout = rows.getUint32(at + 20, true);
      const first = startOf(layout);
      const last = startOf(layout + 1) - 1;
      if (count > 0 && last < first) throw damaged("a layout is empty");
      for (let i = 0; i < count; i++) {
        const target = nodes[read++]!;
        if (target === NONE) continue;
        const step = Math.min(first + i, last);
        const kind = field(steps.getUint8(WIDTHS.steps * step), Kind.hidden, "kind");
        const label = steps.getUint32(WIDTHS.steps * step + 1, true);
        graph.target[edge] = target;
        graph.kind[edge] = kind;
        graph.label[edge++] = kind === Kind.index
          ? field(label + first + i - step, MAX_INT, "label")
          : field(label, graph.strings.length - 1, "label");
      }
      graph.firstEdge[node + 1] = edge;
    }
    if (read < nodes.length) throw damaged("it has references that belong to no object");
  }

  #addOutsideCounts({ objects, outside, target }: Graph): void {
    const counts = this.#take("counts", objects);
    for (let edge = 0; edge < target.length; edge++) outside[target[edge]!]!--;
    for (let node = 0; node < objects; node++) {
      const count = counts.getUint32(4 * node, true);
      outside[node] = count === ALWAYS_HELD
        ? 1
        : Math.max(0, Math.min(count, MAX_INT) + outside[node]!);
    }
  }

  #addDetails(graph: Graph, addresses: AddressTable): void {
    const details = this.#take("details");
    for (let at = 0; at < details.byteLength; at += WIDTHS.details) {
      const node = addresses.find(details, at);
      const column = DETAILS[field(details.getUint8(at + 8), DETAILS.length, "detail")];
      const text = field(details.getUint32(at + 9, true), graph.strings.length - 1, "detail");
      if (node === NONE) continue;
      if (column) graph[column][node] = text;
      else graph.flags[node]! |= IN_GARBAGE;
    }
  }
}

/** Finds a row by its address. A `Map` of a million such numbers takes several times as long. */
class AddressTable {
  readonly #rows: DataView;
  readonly #slots: Int32Array;

  constructor(rows: DataView, count: number) {
    this.#rows = rows;
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(NONE);
    for (let row = 0; row < count; row++) this.#slots[this.#slotOf(rows, row * WIDTHS.rows)] = row;
  }

  find(view: DataView, at: number): number {
    return this.#slots[this.#slotOf(view, at)]!;
  }

  #slotOf(view: DataView, at: number): number {
    const [rows, slots] = [this.#rows, this.#slots];
    const low = view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    const mask = slots.length - 1;
    let slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> Math.clz32(mask);
    for (; slots[slot] !== NONE; slot = slot + 1 & mask) {
      const row = slots[slot]! * WIDTHS.rows;
      if (rows.getInt32(row, true) === low && rows.getInt32(row + 4, true) === high) break;
    }
    return slot;
  }
}

function uint64(view: DataView, at: number): number {
  return view.getUint32(at, true) + view.getUint32(at + 4, true) * 2 ** 32;
}
