// Workloads of the collector, on the public API alone. The twins are in workloads.py.

import {
  type Gc,
  GcObject,
  type Heap,
  type HeapClass,
  type Instance,
  owning,
  type Value,
} from "@pygc/gc-api";
import { timed, type Workloads } from "./workload.ts";

export const RING = 21;
const SLOTS = ["next", "prev"];

export function nodeClass(heap: Heap): HeapClass {
  return heap.defineClass("Node", { slots: SLOTS });
}

/** A doubly linked ring, of which the caller owns the first node. */
export function ring<Node extends GcObject & Pick<Instance, "set">>(
  make: { create(): Node },
): Node {
  const first = make.create();
  let last = first.incref();
  for (let i = 1; i < RING; i++) {
    const node = make.create();
    last.set("next", node);
    node.set("prev", last);
    last.decref();
    last = node;
  }
  last.set("next", first);
  first.set("prev", last);
  last.decref();
  return first;
}

class Host extends GcObject {
  #next: GcObject | null = null;
  link(next: GcObject): void {
    this.#next = next.incref();
  }
  traverse(visit: (value: Value) => void): void {
    visit(this.#next);
  }
  clear(): void {
    const next = this.#next;
    this.#next = null;
    next?.decref();
  }
}

class Owner extends owning(GcObject, { next: null as GcObject | null }) {
  link(next: GcObject): void {
    this.next = next;
  }
}

/** 250,000 pairs at the default size. */
function deadPairs(gc: Gc, Type: typeof Host | typeof Owner, size: number): number {
  for (let i = Math.floor(size * 5 / RING); i > 0; i--) {
    using a = new Type(gc.heap);
    using b = new Type(gc.heap);
    a.link(b);
    b.link(a);
  }
  return timed(() => gc.collect());
}

/** A host object, a list and a tuple in turn. */
function mixedRing(heap: Heap): GcObject {
  const hosts = Array.from({ length: RING / 3 }, () => new Host(heap));
  hosts.forEach((host, i) => {
    using tuple = heap.tuple([hosts[(i + 1) % hosts.length]]);
    using list = heap.list([tuple]);
    host.link(list);
  });
  for (const host of hosts.slice(1)) host.decref();
  return hosts[0]!;
}

function randomGraph(heap: Heap, size: number): GcObject {
  const Node = nodeClass(heap);
  const nodes = Array.from({ length: size }, () => Node.create());
  let seed = 1;
  const pick = () => nodes[(seed = seed * 48271 % 2147483647) % size];
  for (const node of nodes) for (const slot of SLOTS) node.set(slot, pick());
  const list = heap.list(nodes);
  for (const node of nodes) node.decref();
  return list;
}

function makeAndDrop(make: () => GcObject, size: number): void {
  for (let i = Math.floor(size / RING); i > 0; i--) make().decref();
}

function dead(gc: Gc, make: () => GcObject, size: number): number {
  makeAndDrop(make, size);
  return timed(() => gc.collect());
}

/** Also releases `kept`. */
function live(gc: Gc, kept: GcObject): number {
  using _kept = kept;
  gc.collect();
  return timed(() => gc.collect());
}

function ringsOf(make: HeapClass): () => GcObject {
  return () => ring(make);
}

export const HEADLINE: Workloads = {
  "dead-rings": {
    title: "Collect dead doubly linked rings of 21",
    run: (gc, size) => dead(gc, ringsOf(nodeClass(gc.heap)), size),
  },
  "live-rings": {
    title: "Full collection with those rings alive",
    run(gc, size) {
      const Node = nodeClass(gc.heap);
      const rings = gc.heap.list();
      for (let i = Math.floor(size / RING); i > 0; i--) {
        using first = ring(Node);
        rings.append(first);
      }
      return live(gc, rings);
    },
  },
  "nested-lists": {
    title: "Full collection over lists, the nth holding the one before n times",
    run(gc, size) {
      let last = gc.heap.list();
      // 1,000 lists at the default size.
      for (let n = 0; n < Math.round(Math.sqrt(size) * 0.976); n++) {
        using previous = last;
        last = gc.heap.list(Array(n).fill(previous));
      }
      return live(gc, last);
    },
  },
  "churn": {
    title: "Make and drop those rings, automatic collection on",
    run(gc, size) {
      gc.enable();
      return timed(() => makeAndDrop(ringsOf(nodeClass(gc.heap)), size));
    },
  },
};

export const COLLECTIONS: Workloads = {
  "small": {
    title: "Collect 100 dead rings, 100 times",
    run(gc) {
      const make = ringsOf(nodeClass(gc.heap));
      return Array.from({ length: 100 }, () => dead(gc, make, 100 * RING)).reduce((a, b) => a + b);
    },
  },
  "finalizers": {
    title: "Collect dead rings, every node with a finalizer",
    run: (gc, size) =>
      dead(gc, ringsOf(gc.heap.defineClass("Node", { slots: SLOTS, finalize() {} })), size),
  },
  "weakrefs": {
    title: "Collect dead rings, each with a weakref and callback",
    run(gc, size) {
      const Node = nodeClass(gc.heap);
      using weakrefs = gc.heap.list();
      return dead(gc, () => {
        const first = ring(Node);
        using weakref = gc.heap.weakref(first, () => {});
        weakrefs.append(weakref);
        return first;
      }, size);
    },
  },
  "dicts": {
    title: "Collect dead rings of dicts",
    run: (gc, size) => dead(gc, () => ring({ create: () => gc.heap.dict() }), size),
  },
  "hosts": {
    title: "Collect dead rings of host objects, lists and tuples",
    run: (gc, size) => dead(gc, () => mixedRing(gc.heap), size),
  },
  "host-pairs": {
    title: "Collect dead pairs of hosts with their own traverse",
    run: (gc, size) => deadPairs(gc, Host, size),
  },
  "owner-pairs": {
    title: "Collect dead pairs of hosts with owned fields",
    run: (gc, size) => deadPairs(gc, Owner, size),
  },
  "random-live": {
    title: "Full collection of a live, randomly wired graph",
    run: (gc, size) => live(gc, randomGraph(gc.heap, size)),
  },
  "random-dead": {
    title: "Collect that graph, dead",
    run(gc, size) {
      randomGraph(gc.heap, size).decref();
      return timed(() => gc.collect());
    },
  },
};
