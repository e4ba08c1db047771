// Programs that keep a heap alive and replace it piece by piece. They use public names alone.

import { decref, type Gc, GcObject, type Heap, type Instance, type Value } from "@pygc/gc-api";

/** Replaces one piece, and says how many objects it made. */
export type Replace = () => number;

export interface Shape {
  readonly title: string;
  /** Builds about `size` live objects. */
  build(gc: Gc, size: number): Replace;
}

type Node = GcObject & Pick<Instance, "get" | "set">;

interface Nodes {
  create(): Node;
}

const RING = 21;

export function instances(heap: Heap): Nodes {
  return heap.defineClass("Node", { slots: ["next", "prev", "up"] });
}

/** The same numbers in every run. */
export function dice(seed: number): (sides: number) => number {
  return (sides) => (seed = seed * 48271 % 2147483647) % sides;
}

/** A doubly linked ring, of which the caller owns the first node. */
export function ring(nodes: Nodes, length: number): Node {
  const first = nodes.create();
  let last = first.incref();
  for (let i = 1; i <= length; i++) {
    const node = i < length ? nodes.create() : first.incref();
    last.set("next", node);
    node.set("prev", last);
    last.decref();
    last = node;
  }
  last.decref();
  return first;
}

function tree(nodes: Nodes, height: number, parent: Node | null): Node {
  const node = nodes.create();
  node.set("up", parent);
  for (const side of height > 1 ? ["prev", "next"] : []) {
    using child = tree(nodes, height - 1, node);
    node.set(side, child);
  }
  return node;
}

/** Fills `count` places, and then goes round them again. */
export function inTurn(count: number, replace: (place: number) => number): Replace {
  let turn = 0;
  while (turn < count) replace(turn++);
  return () => replace(turn++ % count);
}

function ringsInOneList(heap: Heap, nodes: Nodes, size: number, length: number): Replace {
  const rings = heap.list(Array(Math.ceil(size / length)).fill(null));
  return inTurn(rings.size, (place) => {
    using first = ring(nodes, length);
    rings.set(place, first);
    return length;
  });
}

function treeInPieces(heap: Heap, size: number, pieceOf: (height: number) => number): Replace {
  const nodes = instances(heap);
  const height = Math.round(Math.log2(size));
  const piece = pieceOf(height);
  const root = tree(nodes, height, null);
  let turn = 0;
  return () => {
    const side = (level: number) => turn >> level & 1 ? "next" : "prev";
    let parent = root;
    for (let level = height - piece - 1; level > 0; level--) {
      parent = parent.get(side(level)) as Node;
    }
    using fresh = tree(nodes, piece, parent);
    parent.set(side(0), fresh);
    turn++;
    return 2 ** piece - 1;
  };
}

export class HostNode extends GcObject {
  #next: Value = null;
  #prev: Value = null;
  get(name: string): Value {
    return name === "next" ? this.#next : this.#prev;
  }
  set(name: string, value: Value): void {
    const old = this.get(name);
    (value as GcObject | null)?.incref();
    if (name === "next") this.#next = value;
    else this.#prev = value;
    decref(old);
  }
  traverse(visit: (value: Value) => void): void {
    visit(this.#next);
    visit(this.#prev);
  }
  clear(): void {
    this.set("next", null);
    this.set("prev", null);
  }
}

export const SHAPES: Readonly<Record<string, Shape>> = {
  "rings": {
    title: "Rings of 21 in one list",
    build: ({ heap }, size) => ringsInOneList(heap, instances(heap), size, RING),
  },
  "tree": {
    title: "A tree with parent links, in subtrees of 31",
    build: ({ heap }, size) => treeInPieces(heap, size, () => 5),
  },
  "branches": {
    title: "A tree with parent links, in 32nds",
    build: ({ heap }, size) => treeInPieces(heap, size, (height) => height - 5),
  },
  "wide-rows": {
    title: "Rows of 200 cells that point back at their row",
    build({ heap }, size) {
      const rows = Array.from({ length: size / 200 }, () => heap.list(Array(200).fill(null)));
      return inTurn(rows.length * 200, (place) => {
        const row = rows[place % rows.length]!;
        using cell = heap.list([row]);
        cell.append(cell);
        row.set(Math.floor(place / rows.length), cell);
        return 1;
      });
    },
  },
  "passing-lists": {
    title: "Linked lists of 5,000 that come and go beside a live one",
    build({ heap }, size) {
      const nodes = instances(heap);
      const length = Math.min(5000, size >> 1);
      ring(nodes, size);
      return () => (ring(nodes, length).decref(), length);
    },
  },
  "one-list": {
    title: "One list of self-cycles",
    build: ({ heap }, size) => ringsInOneList(heap, instances(heap), size, 1),
  },
  "cache": {
    title: "A dict of small cycles, evicted at random",
    build({ heap }, size) {
      const [nodes, cache, roll] = [instances(heap), heap.dict(), dice(1)];
      const keys = Array<number>(size >> 2);
      let newest = 0;
      const replace = (place: number) => {
        using entry = ring(nodes, 4);
        cache.delete(keys[place]);
        cache.set(keys[place] = newest++, entry);
        return 4;
      };
      inTurn(keys.length, replace);
      return () => replace(roll(keys.length));
    },
  },
  "queue": {
    title: "A linked queue, held by its moving ends, of jobs that are cycles",
    build({ heap }, size) {
      const nodes = instances(heap);
      let head = nodes.create();
      let tail = head.incref();
      const push = () => {
        using job = ring(nodes, 2);
        using last = tail;
        tail = nodes.create();
        tail.set("up", job);
        last.set("next", tail);
      };
      for (let i = 0; i < size / 3; i++) push();
      return () => {
        push();
        using first = head;
        head = (first.get("next") as Node).incref();
        return 3;
      };
    },
  },
  "random-graph": {
    title: "Self-cycles that point at random into a random graph",
    build({ heap }, size) {
      const [nodes, roll] = [instances(heap), dice(2)];
      const graph = Array.from({ length: size >> 1 }, () => nodes.create());
      const pick = () => graph[roll(graph.length)]!;
      graph.forEach((node, i) => (node.set("next", graph[i + 1]), node.set("prev", pick())));
      for (const node of graph.slice(1)) node.decref();
      const replace = (host: Node) => {
        using guest = ring(nodes, 1);
        guest.set("up", pick());
        host.set("up", guest);
        return 1;
      };
      graph.forEach(replace);
      return () => replace(pick());
    },
  },
  "hosts": {
    title: "Rings of 21 hand-written hosts",
    build: ({ heap }, size) =>
      ringsInOneList(heap, { create: () => new HostNode(heap) }, size, RING),
  },
  "frozen": {
    title: "Rings in a frozen list, beside as many frozen rings",
    build(gc, size) {
      const { heap } = gc;
      const nodes = instances(heap);
      ringsInOneList(heap, nodes, size / 2, RING);
      const root = heap.list([null]);
      (gc as Gc<"3.12">).freeze?.();
      using rings = heap.list(Array(Math.ceil(size / 2 / RING)).fill(null));
      root.set(0, rings);
      return inTurn(rings.size, (place) => {
        using first = ring(nodes, RING);
        rings.set(place, first);
        return RING;
      });
    },
  },
};
