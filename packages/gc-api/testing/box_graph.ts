import fc from "fast-check";
import type { Box, Dict, GcObject, Heap, HeapSet, Instance, List, WeakKeyDict } from "../mod.ts";
import { Host, Mixed, Pair } from "./fixtures.ts";

/** What a node is made with. Only the kinds that cannot be linked later use `earlier`. */
export interface Makings {
  readonly heap: Heap;
  /** It outlives the graph. */
  readonly anchor: GcObject;
  readonly earlier: GcObject[];
  readonly dispose: () => void;
  readonly finalize: ((self: GcObject) => void) | undefined;
}

/** One way in which an object can own others. */
export interface Kind {
  make(makings: Makings): GcObject;
  /** Returns false if the object has no room for one more reference. */
  link?(from: never, to: GcObject, key: number, anchor: GcObject): unknown;
  readonly finalizes?: boolean;
  readonly isUntracked?: boolean;
}

function hostKind(Type: typeof Host | typeof Pair | typeof Mixed, tracked: boolean): Kind {
  return {
    finalizes: true,
    isUntracked: !tracked,
    make({ heap, finalize }) {
      const host = new Type(heap, { tracked });
      return finalize ? Object.assign(host, { finalize: () => finalize(host) }) : host;
    },
    link(from: Host | Pair | Mixed, to) {
      if ("next" in from && from.next === null) return from.next = to;
      return from instanceof Host ? from.hold(to) : from.label === null && (from.label = to);
    },
  };
}

export const KINDS: Record<string, Kind> = {
  box: {
    make: ({ heap, dispose }) => heap.box(null, { dispose }),
    link: (from: Box, to) => from.hold(to),
  },
  plainBox: { make: ({ heap }) => heap.box(null), link: (from: Box, to) => from.hold(to) },
  list: { make: ({ heap }) => heap.list(), link: (from: List, to) => from.append(to) },
  set: { make: ({ heap }) => heap.set(), link: (from: HeapSet, to) => void from.add(to) },
  dict: {
    make: ({ heap }) => heap.dict(),
    link: (from: Dict, to, key) => key % 2 ? from.set(key, to) : from.set(to, key),
  },
  weakKeyDict: {
    make: ({ heap }) => heap.weakKeyDict(),
    link: (from: WeakKeyDict, to, _, anchor) => !from.has(anchor) && from.set(anchor, to),
  },
  instance: {
    finalizes: true,
    make: ({ heap, finalize }) => heap.defineClass("Node", { finalize }).create(),
    link: (from: Instance, to, key) => from.set(`a${key}`, to),
  },
  tuple: { make: ({ heap, earlier }) => heap.tuple(earlier) },
  weakref: {
    make: ({ heap, anchor, earlier }) => heap.weakref(anchor, () => {}, { holds: earlier }),
  },
  host: hostKind(Host, true),
  fields: hostKind(Pair, true),
  mixed: hostKind(Mixed, true),
  untrackedHost: hostKind(Host, false),
  untrackedFields: hostKind(Pair, false),
  untrackedMixed: hostKind(Mixed, false),
};

/** Nodes are numbered, and each number here is taken modulo how many there are. */
export interface Graph {
  readonly nodes: { kind: string; finalizer: "none" | "quiet" | "resurrects" }[];
  /** After an edge is made, a generation may be collected, so that the nodes differ in age. */
  readonly edges: [from: number, to: number, generation: number | null][];
  /** The program lets go of these, each followed by a collection or none. */
  readonly releases: [node: number, generation: number | null][];
  readonly roots: number[];
}

const generations = fc.constantFrom(0, 0, 1, 2, null, null, null, null, null, null);

export const graphs: fc.Arbitrary<Graph> = fc.noBias(fc.record({
  nodes: fc.array(
    fc.record({
      kind: fc.oneof(fc.constant("box"), fc.constantFrom(...Object.keys(KINDS))),
      finalizer: fc.constantFrom("none", "quiet", "resurrects"),
    }),
    { minLength: 1, maxLength: 24, size: "max" },
  ),
  edges: fc.array(fc.tuple(fc.nat(), fc.nat(), generations), { maxLength: 40, size: "max" }),
  releases: fc.array(fc.tuple(fc.nat(), generations), { maxLength: 24, size: "max" }),
  roots: fc.array(fc.nat(), { maxLength: 2 }),
}));
