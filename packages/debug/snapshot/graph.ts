// A snapshot in memory. docs/snapshots.md says what each column means.

import { columns } from "./columns.ts";

/** How one object refers to another. The numbers are part of the file format. */
export const Kind = {
  attribute: 0,
  global: 1,
  key: 2,
  otherKey: 3,
  index: 4,
  /** From an object to the dict of its attributes or globals. */
  namespace: 5,
  internal: 6,
  /** A variable of a frame, generator or closure. Its label is `function:variable`. */
  variable: 7,
  /** Plumbing, such as a cell or a context's nodes, which a path leaves out. */
  hidden: 8,
} as const;

export const FROZEN = 3;
export const UNTRACKED = 4;

export const FINALIZER = 1;
export const LEGACY_FINALIZER = 2;
export const IN_GARBAGE = 4;

/** No object, or no reference. */
export const NONE = -1;

/** A key is cut to this many characters. */
export const MAX_LABEL = 40;

/** What is known of a snapshot as a whole. */
export interface Header {
  readonly source: string;
  readonly objects: number;
  readonly references: number;
  /** The process's resident size, in bytes. */
  readonly resident?: number;
  /** Seconds since 1970. */
  readonly time?: number;
}

/**
 * Objects and references as columns. Texts are positions in `strings`, where 0 is "". The columns
 * share their memory, so copy one with `slice` to keep it without the others.
 */
export class Graph {
  readonly source: string;
  readonly objects: number;
  references: number;
  readonly resident: number | undefined;
  readonly time: number | undefined;
  readonly strings: string[];
  readonly address: Float64Array;
  readonly type: Int32Array;
  readonly size: Float64Array;
  readonly generation: Uint8Array;
  readonly flags: Uint8Array;
  /** References to the object that no object of the graph accounts for. */
  readonly outside: Int32Array;
  /** The name that a path from this object starts with, if it has one. */
  readonly rootName: Int32Array;
  /** Of a function, frame, generator, coroutine, task or closure: its name, and `file:line`. */
  readonly name: Int32Array;
  readonly place: Int32Array;
  /** `file:line`, if tracemalloc knew. */
  readonly allocatedAt: Int32Array;
  /** Object i's references are those from `firstEdge[i]` up to `firstEdge[i + 1]`. */
  readonly firstEdge: Int32Array;
  target: Int32Array;
  kind: Uint8Array;
  /** A text, but for an index the index itself. */
  label: Int32Array;

  constructor({ source, objects, references, resident, time }: Header, strings: string[] = []) {
    this.source = source;
    this.objects = objects;
    this.references = references;
    this.resident = resident;
    this.time = time;
    this.strings = strings;
    const block = columns({
      name: [Int32Array, objects],
      place: [Int32Array, objects],
      allocatedAt: [Int32Array, objects],
      address: [Float64Array, objects],
      type: [Int32Array, objects],
      size: [Float64Array, objects],
      generation: [Uint8Array, objects],
      flags: [Uint8Array, objects],
      outside: [Int32Array, objects],
      rootName: [Int32Array, objects],
      firstEdge: [Int32Array, objects + 1],
      target: [Int32Array, references],
      kind: [Uint8Array, references],
      label: [Int32Array, references],
    });
    this.name = block.name;
    this.place = block.place;
    this.allocatedAt = block.allocatedAt;
    this.address = block.address;
    this.type = block.type;
    this.size = block.size;
    this.generation = block.generation;
    this.flags = block.flags;
    this.outside = block.outside;
    this.rootName = block.rootName;
    this.firstEdge = block.firstEdge;
    this.target = block.target;
    this.kind = block.kind;
    this.label = block.label;
  }

  /** Drops all references after the first `count`. Only a reader that is filling the graph may. */
  keepReferences(count: number): void {
    this.references = count;
    this.target = this.target.subarray(0, count);
    this.kind = this.kind.subarray(0, count);
    this.label = this.label.subarray(0, count);
  }

  typeOf(node: number): string {
    return this.strings[this.type[node]!]!;
  }

  addressOf(node: number): string {
    return `0x${this.address[node]!.toString(16)}`;
  }

  /** The objects for which the test holds. */
  select(test: (node: number) => boolean): number[] {
    const nodes: number[] = [];
    for (let node = 0; node < this.objects; node++) if (test(node)) nodes.push(node);
    return nodes;
  }
}

/** Numbers each distinct text in the order first seen, adding it to `strings`. */
export function interner(strings: string[]): (text: string) => number {
  const positions = new Map(strings.map((text, i) => [text, i]));
  return (text) => {
    if (!positions.has(text)) positions.set(text, strings.push(text) - 1);
    return positions.get(text)!;
  };
}

/** Computes something of a graph once, when it is first needed. */
export function derived<T>(compute: (graph: Graph) => T): (graph: Graph) => T {
  const cache = new WeakMap<Graph, T>();
  return (graph) => {
    if (!cache.has(graph)) cache.set(graph, compute(graph));
    return cache.get(graph)!;
  };
}
