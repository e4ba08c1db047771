import type { AtomTable } from "./atom_table.ts";
import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, FLAGS, START, LENGTH } = HEADER;
const { BACKWARD, DECREMENTED } = Flag;

/**
 * The fast path of a death. It frees an object and all that dies with it, recursively, until it
 * meets an object that has any of `slowFlags` or is more than `depth` levels down. Returns whether
 * it freed them all. If not, the cells that it has released are empty, so the slow path can start
 * again from the top.
 */
export function freeOnFastPath(
  store: Store,
  atoms: AtomTable,
  ref: Ref,
  slowFlags: number,
  depth: number,
): boolean {
  const { words, pool: { cells } } = store;
  const flags = words[ref + FLAGS]!;
  if (flags & slowFlags) return false;
  let left = words[ref + LENGTH]!;
  const stride = flags & BACKWARD ? -1 : 1;
  for (let at = words[ref + START]! + (stride < 0 ? left - 1 : 0); left > 0; left--, at += stride) {
    const cell = cells[at]!;
    if (cell < 0) atoms.remove(cell);
    else if (cell === 0) continue;
    else if (words[cell + REFCOUNT]! > 1) {
      words[cell + REFCOUNT]!--;
      words[cell + FLAGS]! |= DECREMENTED;
    } else if (depth === 0 || !freeOnFastPath(store, atoms, cell, slowFlags, depth - 1)) {
      return false;
    }
    cells[at] = 0;
  }
  words[ref + REFCOUNT] = 0;
  store.untrack(ref);
  store.free(ref);
  return true;
}
