// Storing a value in a cell, which programs do more than anything else. The functions here work on
// the raw words, so that a store is one call whatever the value is.

import type { Atom, AtomTable } from "./atom_table.ts";
import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, FLAGS, START } = HEADER;
const { DROPPED } = Flag;

/**
 * Puts an object, of which the caller has taken a reference, in a cell. Returns what the cell held
 * if that is an object with no reference left, or else 0.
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

/** The same for an atom. */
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
  words[ref + FLAGS]! |= DROPPED;
  return --words[ref + REFCOUNT]! === 0 ? ref : 0;
}
