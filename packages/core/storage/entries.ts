// Finding a key among a container's cells.

import type { Atom, AtomTable } from "./atom_table.ts";
import type { Ref } from "./headers.ts";
import type { KeyIndex } from "./key_index.ts";
import { HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { START, LENGTH } = HEADER;

/**
 * Returns the position of the key's entry among the container's cells, or -1.
 *
 * A key that is an object, a small integer or a constant is given as `cell`, in the form in which
 * it is stored. Any other key, such as a string, is given as `atom`, and `cell` is then 0.
 *
 * The hash `index` is ignored for an empty container, since clearing leaves it out of date.
 */
export function findEntry(
  { words, pool: { cells } }: Store,
  atoms: AtomTable,
  ref: Ref,
  width: number,
  index: KeyIndex | undefined,
  cell: number,
  atom: Atom,
): number {
  const start = words[ref + START]!;
  const length = words[ref + LENGTH]!;
  if (index !== undefined && length > 0) {
    const at = cell !== 0 ? index.findCell(cell) : index.findAtom(atom, cells, start);
    return at >= 0 && cells[start + at] !== 0 ? at : -1;
  }
  if (cell !== 0) {
    for (let at = 0; at < length; at += width) if (cells[start + at] === cell) return at;
    return -1;
  }
  return atoms.search(atom, cells, start, length, width);
}
