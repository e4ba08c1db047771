// Programs that keep a large heap alive and replace it piece by piece, with automatic collection on.

import { createGc, type Gc, GcObject, type Instance, type Value } from "@pygc/gc-api";
import { RING, ring } from "./workloads.ts";

/** What makes the nodes: a class with the slots `next`, `prev` and `up`, or a host type like it. */
export interface Nodes {
  create(): GcObject & Pick<Instance, "get" | "set">;
}

type Node = ReturnType<Nodes["create"]>;

export interface PauseWorkload {
  readonly title: string;
  /** Builds about `size` objects. Returns what replaces one piece, and says how many it made. */
  build(gc: Gc, nodes: Nodes, size: number): () => number;
}

export interface Work {
  most: number;
  total: number;
  peakDead: number;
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

function treeWorkload(title: string, heightOfPiece: (height: number) => number): PauseWorkload {
  return {
    title,
    build(_, nodes, size) {
      const height = Math.round(Math.log2(size));
      const piece = heightOfPiece(height);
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
    },
  };
}

export const PAUSE_WORKLOADS: Readonly<Record<string, PauseWorkload>> = {
  "rings": {
    title: "Rings of 21 in one list",
    build({ heap }, nodes, size) {
      const rings = heap.list(Array(Math.floor(size / RING)).fill(null));
      let turn = 0;
      const replace = () => {
        using first = ring(nodes);
        rings.set(turn++ % rings.size, first);
        return RING;
      };
      while (turn < rings.size) replace();
      return replace;
    },
  },
  "tree": treeWorkload("A tree with parent links, in subtrees of 31", () => 5),
  "branches": treeWorkload("That tree, in 32nds", (height) => height - 5),
};

/** Replaces four times the heap. Returns the most dead objects that waited at once. */
export function churnThrough(gc: Gc<"3.12" | "3.13">, replace: () => number, size: number): number {
  const live = gc.heap.size;
  let peak = 0;
  for (let made = 0; made < 4 * size; made += replace()) peak = Math.max(peak, gc.heap.size - live);
  return peak;
}

/** The collector's work in each collection: how many different objects it traversed. */
export function countWork(
  profile: "3.12" | "3.13",
  workload: PauseWorkload,
  size: number,
  thresholdScale = 1,
): Work {
  const gc = createGc(profile);
  gc.set_threshold(Math.round(gc.get_threshold()[0] * thresholdScale));
  const work: Work = { most: 0, total: 0, peakDead: 0 };
  let [collection, visited] = [0, 0];
  class Counted extends GcObject {
    readonly #slots: Record<string, GcObject | null> = { next: null, prev: null, up: null };
    #lastSeenIn = -1;
    get(name: string): Value {
      return this.#slots[name];
    }
    set(name: string, value: Value): void {
      const old = this.#slots[name];
      this.#slots[name] = (value as GcObject | null)?.incref() ?? null;
      old?.decref();
    }
    traverse(visit: (value: Value) => void): void {
      if (this.#lastSeenIn !== collection) visited++;
      this.#lastSeenIn = collection;
      for (const name in this.#slots) visit(this.#slots[name]);
    }
    clear(): void {
      for (const name in this.#slots) this.set(name, null);
    }
  }
  const replace = workload.build(gc, { create: () => new Counted(gc.heap) }, size);
  gc.collect();
  gc.callbacks.push((phase) => {
    if (phase === "start") [collection, visited] = [collection + 1, 0];
    else [work.most, work.total] = [Math.max(work.most, visited), work.total + visited];
  });
  work.peakDead = churnThrough(gc, replace, size);
  return work;
}
