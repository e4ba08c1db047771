// A toy mark-and-sweep collector behind the adapter interface.
// pygc-conformance run --adapter tracing_adapter.ts --claim collect.reachable

import type { Adapter } from "@pygc/conformance";

interface Cell {
  readonly slots: (Cell | null)[];
  readonly target?: Cell;
  roots: number;
}

const adapter: Adapter<Cell> = {
  name: "toy",
  version: "1",
  profile: "3.12",
  capabilities: ["weakref"],
  start() {
    let cells = new Set<Cell>();
    const add = (cell: Cell): Cell => (cells.add(cell), cell);
    const collect = (): number => {
      const marked = new Set([...cells].filter(({ roots }) => roots > 0));
      for (const { slots } of marked) for (const held of slots) if (held) marked.add(held);
      const freed = cells.size - marked.size;
      cells = marked;
      return freed;
    };
    return {
      gc: { collect },
      create: (blueprint) =>
        add({ slots: blueprint.kind === "tuple" ? [...blueprint.items] : [], roots: 1 }),
      load: (holder, slot) => holder.slots[slot] ?? null,
      store: (holder, slot, value) => void (holder.slots[slot] = value),
      incref: (cell) => void cell.roots++,
      decref: (cell) => void cell.roots--,
      garbage: () => [],
      popGarbage() {},
      weakref: (target) => add({ slots: [], target, roots: 1 }),
      deref: ({ target }) => cells.has(target!) ? target! : null,
    };
  },
};

export default adapter;
