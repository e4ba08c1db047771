// The in-memory form of a snapshot. A node is an object's index, and an edge is a reference's
// index. docs/snapshots.md defines each column.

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
  /** An edge that printed paths omit, such as one to a cell or between a context's HAMT nodes. */
  hidden: 8,
} as const;

// Values of the `generation` column, after the collector's generations 0 to 2.
export const FROZEN = 3;
export const UNTRACKED = 4;

// Bits of the `flags` column.
export const FINALIZER = 1;
export const LEGACY_FINALIZER = 2;
export const IN_GARBAGE = 4;

/** Stands for a missing node or edge. */
export const NONE = -1;

/** The types whose `name` and `place` come from source code. A closure is a tuple of cells. */
export const CODE_TYPES = [
  "function",
  "frame",
  "generator",
  "coroutine",
  "async_generator",
  "tuple",
];

/** The metadata of a snapshot. */
export interface Header {
  readonly source: string;
  readonly objects: number;
  readonly references: number;
  /** The process's resident size, in bytes. */
  readonly resident?: number;
  /** When the snapshot was taken, in seconds since 1970. */
  readonly time?: number;
}

/**
 * The object graph as columns, with its edges in compressed sparse row form. A column of text holds
 * indices into `strings`, where index 0 is "". All columns share one buffer, so use `slice` to keep
 * one of them without keeping the others alive.
 */
export class Graph {
  readonly source: string;
  readonly objects: number;
  references: number;
  readonly resident: number | undefined;
  readonly time: number | undefined;
  readonly strings: string[] = [];
  readonly address!: Float64Array;
  readonly type!: Int32Array;
  readonly size!: Float64Array;
  readonly generation!: Uint8Array;
  readonly flags!: Uint8Array;
  /**
   * The number of external references: the reference count, less the edges in the graph. This is
   * what CPython's `gc_refs` holds after `subtract_refs`.
   */
  readonly outside!: Int32Array;
  /** The name that a path from this object starts with, if it has one. */
  readonly rootName!: Int32Array;
  /** The name and the `file:line` of a function, frame, generator, coroutine, task or closure. */
  readonly name!: Int32Array;
  readonly place!: Int32Array;
  /** The `file:line` that allocated the object, if tracemalloc recorded it. */
  readonly allocatedAt!: Int32Array;
  /** Object i's references are those from `firstEdge[i]` up to `firstEdge[i + 1]`. */
  readonly firstEdge!: Int32Array;
  target!: Int32Array;
  kind!: Uint8Array;
  /** An index into `strings`, except for `Kind.index`, where it is the item's own index. */
  label!: Int32Array;

  constructor({ source, objects, references, resident, time }: Header) {
    this.source = source;
    this.objects = objects;
    this.references = references;
    this.resident = resident;
    this.time = time;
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
    Object.assign(this, block);
  }

  /** Truncates the edge columns. Only a decoder that is filling the graph may call this. */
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

  targetsOf(node: number): Int32Array {
    return this.target.subarray(this.firstEdge[node], this.firstEdge[node + 1]);
  }

  /** Returns the nodes that pass the test. */
  select(test: (node: number) => boolean): number[] {
    const nodes: number[] = [];
    for (let node = 0; node < this.objects; node++) if (test(node)) nodes.push(node);
    return nodes;
  }
}

/** Returns a function that gives a string's index in `strings`, and appends a new string. */
export function interner(strings: string[]): (text: string) => number {
  const positions = new Map(strings.map((text, i) => [text, i]));
  return (text) => {
    if (!positions.has(text)) positions.set(text, strings.push(text) - 1);
    return positions.get(text)!;
  };
}

/** Wraps `compute` so that it runs at most once for each graph. */
export function memoized<T>(compute: (graph: Graph) => T): (graph: Graph) => T {
  const cache = new WeakMap<Graph, T>();
  return (graph) => {
    if (!cache.has(graph)) cache.set(graph, compute(graph));
    return cache.get(graph)!;
  };
}
