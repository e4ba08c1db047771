import type { Graph } from "./graph.ts";

/** A heap at one moment, from `takeSnapshot` or `readSnapshot`. It holds none of the objects. */
export interface Snapshot {
  /**
   * The interpreter or profile that the heap belongs to, such as `CPython 3.12.1` or `pygc 3.12`.
   */
  readonly source: string;
  /** The number of objects in the snapshot. */
  readonly objects: number;
  /** The number of references among those objects. */
  readonly references: number;
}

const GRAPHS = new WeakMap<Snapshot, Graph>();

export function snapshotOf(graph: Graph): Snapshot {
  const { source, objects, references } = graph;
  const snapshot = Object.freeze({ source, objects, references });
  GRAPHS.set(snapshot, graph);
  return snapshot;
}

export function graphOf(snapshot: Snapshot): Graph {
  const graph = GRAPHS.get(snapshot);
  if (graph) return graph;
  throw new TypeError("expected a snapshot, from takeSnapshot() or an awaited readSnapshot()");
}
