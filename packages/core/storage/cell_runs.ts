// Loops over the cells of one container.

import type { Ref } from "./headers.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { FLAGS, START, LENGTH } = HEADER;
const { ORDER_BITS, ORDER_SHIFT } = FLAG_FIELDS;

/** Leaves a new container with no cells, and room for those that it was born with. */
export function keepRoom({ words }: Store, ref: Ref): void {
  words[ref + LENGTH] = 0;
}

/** Makes room for `count` more cells, so that {@linkcode pushCell} cannot fail. */
export function reserveCells(store: Store, ref: Ref, count: number): void {
  const { words } = store;
  const length = words[ref + LENGTH]!;
  if (length + count <= 1 << ((words[ref + FLAGS]! & ORDER_BITS) >> ORDER_SHIFT) >>> 1) return;
  // What grows once mostly grows again, so the smallest blocks are passed over.
  store.resize(ref, Math.max(length + count, 4));
  words[ref + LENGTH] = length;
}

/** Adds a cell for which there is room. */
export function pushCell({ words, pool }: Store, ref: Ref, cell: number): void {
  pool.cells[words[ref + START]! + words[ref + LENGTH]!++] = cell;
}

/** Closes the gaps that empty cells leave. */
export function squeezeCells(store: Store, ref: Ref): void {
  const { words, pool: { cells } } = store;
  const start = words[ref + START]!;
  const end = start + words[ref + LENGTH]!;
  let to = start;
  for (let from = start; from < end; from++) if (cells[from] !== 0) cells[to++] = cells[from]!;
  store.resize(ref, to - start);
}
