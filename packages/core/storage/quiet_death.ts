import type { AtomTable } from "./atom_table.ts";
import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, FLAGS, START, LENGTH } = HEADER;
const { BACKWARD, DROPPED } = Flag;

/**
 * Frees an object, and all that dies with it, in order, on the JS stack. It stops short of any
 * death that is more than `depth` levels down or has any of the `loud` flags. The cells released so
 * far are then empty and the rest as they were, so a death begun afresh goes on from the same
 * point.
 */
export function freeQuietly(
  store: Store,
  atoms: AtomTable,
  ref: Ref,
  loud: number,
  depth: number,
): boolean {
  const { words, pool: { cells } } = store;
  const flags = words[ref + FLAGS]!;
  if (flags & loud) return false;
  let left = words[ref + LENGTH]!;
  const stride = flags & BACKWARD ? -1 : 1;
  for (let at = words[ref + START]! + (stride < 0 ? left - 1 : 0); left > 0; left--, at += stride) {
    const cell = cells[at]!;
    if (cell < 0) atoms.remove(cell);
    else if (cell === 0) continue;
    else if (words[cell + REFCOUNT]! > 1) {
      words[cell + REFCOUNT]!--;
      words[cell + FLAGS]! |= DROPPED;
    } else if (depth === 0 || !freeQuietly(store, atoms, cell, loud, depth - 1)) return false;
    cells[at] = 0;
  }
  words[ref + REFCOUNT] = 0;
  store.untrack(ref);
  store.free(ref);
  return true;
}
