// A container's cells as a growable array.

import type { Ref } from "./headers.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { FLAGS, START, LENGTH } = HEADER;
const { ORDER_BITS, ORDER_SHIFT } = FLAG_FIELDS;

/** Sets the container's length to 0, and keeps its block. */
export function truncateKeepingCapacity({ words }: Store, ref: Ref): void {
  words[ref + LENGTH] = 0;
}

/** Makes room for `count` more cells, so that {@linkcode pushCell} cannot fail. */
export function reserveCells(store: Store, ref: Ref, count: number): void {
  const { words } = store;
  const length = words[ref + LENGTH]!;
  if (length + count <= 1 << ((words[ref + FLAGS]! & ORDER_BITS) >> ORDER_SHIFT) >>> 1) return;
  // A container that grows once usually grows again, so it gets at least four cells.
  store.resize(ref, Math.max(length + count, 4));
  words[ref + LENGTH] = length;
}

/** Adds a cell for which there is room. */
export function pushCell({ words, pool }: Store, ref: Ref, cell: number): void {
  pool.cells[words[ref + START]! + words[ref + LENGTH]!++] = cell;
}

/** Closes the gaps that empty cells leave. */
export function compactCells(store: Store, ref: Ref): void {
  const { words, pool: { cells } } = store;
  const start = words[ref + START]!;
  const end = start + words[ref + LENGTH]!;
  let to = start;
  for (let from = start; from < end; from++) if (cells[from] !== 0) cells[to++] = cells[from]!;
  store.resize(ref, to - start);
}
