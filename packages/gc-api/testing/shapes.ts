// Programs that keep a heap alive and replace it piece by piece. They use public names alone.

import {
  decref,
  type Gc,
  GcObject,
  type Heap,
  type Instance,
  type List,
  type Value,
} from "@pygc/gc-api";

/** Replaces one piece, and says how many objects it made. */
export type Replace = () => number;

/** Marks the end of a small, bounded amount of the program's own work. */
export type Step = () => void;

export interface Shape {
  readonly title: string;
  /** Builds about `size` live objects. Both building and replacing call `step` for each object. */
  build(gc: Gc, size: number, step?: Step): Replace;
}

type Node = GcObject & Pick<Instance, "get" | "set">;

interface Nodes {
  create(): Node;
}

const RING = 21;

/** A JS array of this length is copied too quickly to be felt as a stall. */
const CHUNK = 1024;

export function instances(heap: Heap, step?: Step): Nodes {
  const Node = heap.defineClass("Node", { slots: ["next", "prev", "up"] });
  return { create: () => (step?.(), Node.create()) };
}

/** Sets an item of a list, which grows by one if `place` is its end. */
function put(list: List, place: number, value: Value): void {
  if (place < list.size) list.set(place, value);
  else list.append(value);
}

/** A list that holds its parent and itself, so that only a collection frees it. */
function leaf(heap: Heap, parent: List, step?: Step): List {
  step?.();
  const list = heap.list([parent]);
  list.append(list);
  return list;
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

function ringsIn(rings: List, nodes: Nodes, size: number, length: number): Replace {
  return inTurn(Math.ceil(size / length), (place) => {
    using first = ring(nodes, length);
    put(rings, place, first);
    return length;
  });
}

function treeInPieces(nodes: Nodes, size: number, pieceOf: (height: number) => number): Replace {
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
    build: ({ heap }, size, step) => ringsIn(heap.list(), instances(heap, step), size, RING),
  },
  "tree": {
    title: "A tree with parent links, in subtrees of 31",
    build: ({ heap }, size, step) => treeInPieces(instances(heap, step), size, () => 5),
  },
  "branches": {
    title: "A tree with parent links, in 32nds",
    build: ({ heap }, size, step) =>
      treeInPieces(instances(heap, step), size, (height) => height - 5),
  },
  "wide-rows": {
    title: "Rows of 200 cells that point back at their row",
    build({ heap }, size, step) {
      const rows = Array.from(
        { length: Math.ceil(size / 200) },
        () => (step?.(), heap.list(Array(200).fill(null))),
      );
      return inTurn(rows.length * 200, (place) => {
        const row = rows[place % rows.length]!;
        using cell = leaf(heap, row, step);
        row.set(Math.floor(place / rows.length), cell);
        return 1;
      });
    },
  },
  "wide-tree": {
    title: "A two-level tree with parent links, 100 leaves to a branch",
    build({ heap }, size, step) {
      const root = heap.list<List>();
      const count = Math.ceil(size / 100);
      const sprout = (branch: List, place: number) => {
        using fresh = leaf(heap, branch, step);
        put(branch, place, fresh);
        return 1;
      };
      while (root.size < count) {
        using branch = heap.list([root]);
        root.append(branch);
        for (let place = 1; place <= 100; place++) sprout(branch, place);
      }
      let turn = 0;
      return () => sprout(root.get(turn % count), 1 + Math.floor(turn++ / count) % 100);
    },
  },
  "passing-lists": {
    title: "Linked lists of 5,000 that come and go beside a live one",
    build({ heap }, size, step) {
      const nodes = instances(heap, step);
      const length = Math.min(5000, size >> 1);
      ring(nodes, size);
      return () => (ring(nodes, length).decref(), length);
    },
  },
  "one-list": {
    title: "One list of self-cycles",
    build: ({ heap }, size, step) => ringsIn(heap.list(), instances(heap, step), size, 1),
  },
  "cache": {
    title: "A dict of small cycles, evicted at random",
    build({ heap }, size, step) {
      const [nodes, cache, roll] = [instances(heap, step), heap.dict(), dice(1)];
      const keys = new Int32Array(size >> 2).fill(-1);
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
    build({ heap }, size, step) {
      const nodes = instances(heap, step);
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
    build({ heap }, size, step) {
      const [nodes, roll] = [instances(heap, step), dice(2)];
      const count = size >> 1;
      const chunks: Node[][] = [];
      for (let i = 0; i < count; i++) {
        if (i % CHUNK === 0) chunks.push([]);
        chunks.at(-1)!.push(nodes.create());
      }
      const at = (i: number) => chunks[Math.floor(i / CHUNK)]![i % CHUNK]!;
      const pick = () => at(roll(count));
      for (let i = 0; i < count; i++) {
        step?.();
        at(i).set("next", i + 1 < count ? at(i + 1) : null);
        at(i).set("prev", pick());
        // The node before now keeps this one alive.
        if (i > 0) at(i).decref();
      }
      const replace = (host: Node) => {
        using guest = ring(nodes, 1);
        guest.set("up", pick());
        host.set("up", guest);
        return 1;
      };
      for (let i = 0; i < count; i++) replace(at(i));
      return () => replace(pick());
    },
  },
  "hosts": {
    title: "Rings of 21 hand-written hosts",
    build: ({ heap }, size, step) =>
      ringsIn(heap.list(), { create: () => (step?.(), new HostNode(heap)) }, size, RING),
  },
  "frozen": {
    title: "Rings in a frozen list, beside as many frozen rings",
    build(gc, size, step) {
      const { heap } = gc;
      const nodes = instances(heap, step);
      ringsIn(heap.list(), nodes, size / 2, RING);
      const root = heap.list([null]);
      (gc as Gc<"3.12">).freeze?.();
      using rings = heap.list();
      root.set(0, rings);
      return ringsIn(rings, nodes, size / 2, RING);
    },
  },
};
