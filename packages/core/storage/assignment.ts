// Storing a value in a cell is a program's most common operation. These functions work on the raw
// arrays, so that each store is a single call.

import type { Atom, AtomTable } from "./atom_table.ts";
import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, FLAGS, START } = HEADER;
const { DECREMENTED } = Flag;

/**
 * Stores an object, whose count the caller has already raised, and releases the cell's old value.
 * Returns the old value if its count has reached 0, and otherwise 0.
 */
export function assignObject(
  { words, pool: { cells } }: Store,
  atoms: AtomTable,
  ref: Ref,
  index: number,
  target: Ref,
): Ref {
  const at = words[ref + START]! + index;
  const old = cells[at]!;
  cells[at] = target;
  if (old > 0) return drop(words, old);
  atoms.remove(old);
  return 0;
}

/** Like {@linkcode assignObject}, for an atom. */
export function assignAtom(
  { words, pool: { cells } }: Store,
  atoms: AtomTable,
  ref: Ref,
  index: number,
  atom: Atom,
): Ref {
  const at = words[ref + START]! + index;
  const old = cells[at]!;
  cells[at] = atoms.replace(old, atom);
  return old > 0 ? drop(words, old) : 0;
}

function drop(words: Int32Array, ref: Ref): Ref {
  words[ref + FLAGS]! |= DECREMENTED;
  return --words[ref + REFCOUNT]! === 0 ? ref : 0;
}
