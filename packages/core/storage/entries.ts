// Finding a key among a container's cells.

import type { Atom, AtomTable } from "./atom_table.ts";
import type { Ref } from "./headers.ts";
import type { KeyIndex } from "./key_index.ts";
import { HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { START, LENGTH } = HEADER;

/**
 * The index of the first cell of the key's entry, or -1. `cell` is the key's address or immediate
 * cell. For any other key, `cell` is 0 and `atom` is the key. The `index` of an empty container may
 * be out of date, so it is not used then.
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
