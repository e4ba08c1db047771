// What programs do to containers all day, each in one call. The `cell` that comes with a value is
// the address that it claims, its immediate cell, or else 0. The address has yet to be checked.

import type { Atom, AtomTable } from "./atom_table.ts";
import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import type { KeyIndex } from "./key_index.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, FLAGS, START, LENGTH } = HEADER;
const { ORDER_BITS, ORDER_SHIFT, SPACE_BITS } = FLAG_FIELDS;
const { DROPPED } = Flag;

function capacity(flags: number): number {
  return 1 << ((flags & ORDER_BITS) >> ORDER_SHIFT) >>> 1;
}

/**
 * The first cell of the key's entry, or -1; or -2 if the owner or the key is not alive on this
 * heap. An index is current unless the container has been cleared since, and is empty.
 */
export function findEntry<Handle>(
  store: Store<Handle>,
  atoms: AtomTable,
  owner: Handle,
  ref: Ref,
  width: number,
  index: KeyIndex | undefined,
  key: Handle | Atom,
  cell: number,
): number {
  const { words, handles, pool: { cells } } = store;
  if (handles[ref >> 3] !== owner || words[ref + REFCOUNT] === 0) return -2;
  if (cell > 0 && (handles[cell >> 3] !== key || words[cell + REFCOUNT] === 0)) return -2;
  const start = words[ref + START]!;
  const length = words[ref + LENGTH]!;
  if (index !== undefined && length > 0) {
    const at = cell !== 0 ? index.findCell(cell) : index.findAtom(key as Atom, cells, start);
    return at >= 0 && cells[start + at] !== 0 ? at : -1;
  }
  if (cell !== 0) {
    for (let at = 0; at < length; at += width) if (cells[start + at] === cell) return at;
    return -1;
  }
  return atoms.search(key as Atom, cells, start, length, width);
}

/** What {@linkcode setEntry} returns when nothing is left to do. */
export const DONE = -3;

/** Gives a dict's key a new value if that is simple. Otherwise it is {@linkcode findEntry}. */
export function setEntry<Handle>(
  store: Store<Handle>,
  atoms: AtomTable,
  owner: Handle,
  ref: Ref,
  index: KeyIndex | undefined,
  key: Handle | Atom,
  keyCell: number,
  value: Handle | Atom,
  cell: number,
): number {
  const at = findEntry(store, atoms, owner, ref, 2, index, key, keyCell);
  return at >= 0 && tryOverwrite(store, atoms, ref, at + 1, value, cell) ? DONE : at;
}

/**
 * Replaces a value of a live container. It returns false, with nothing changed, if anything is
 * amiss, if the old value would go, or if the container might have to be tracked for the new one.
 */
function tryOverwrite<Handle>(
  store: Store<Handle>,
  atoms: AtomTable,
  ref: Ref,
  index: number,
  value: Handle | Atom,
  cell: number,
): boolean {
  const { words, pool: { cells } } = store;
  const at = words[ref + START]! + index;
  const old = cells[at]!;
  if (cell === 0 || old > 0 && words[old + REFCOUNT] === 1) return false;
  if (cell > 0) {
    if (store.handles[cell >> 3] !== value || words[cell + REFCOUNT] === 0) return false;
    if ((words[ref + FLAGS]! & SPACE_BITS) === 0) return false;
    store.take(cell);
  }
  cells[at] = cell;
  if (old <= 0) atoms.remove(old);
  else {
    words[old + REFCOUNT]!--;
    words[old + FLAGS]! |= DROPPED;
  }
  return true;
}

/** Adds an item to a list. It returns false, with nothing changed, if anything is amiss or full. */
export function tryAppend<Handle>(
  store: Store<Handle>,
  owner: Handle,
  ref: Ref,
  value: Handle | Atom,
  cell: number,
): boolean {
  const { words, handles } = store;
  if (cell === 0 || handles[ref >> 3] !== owner || words[ref + REFCOUNT] === 0) return false;
  const length = words[ref + LENGTH]!;
  if (length >= capacity(words[ref + FLAGS]!)) return false;
  if (cell > 0) {
    if (handles[cell >> 3] !== value || words[cell + REFCOUNT] === 0) return false;
    store.take(cell);
  }
  store.pool.cells[words[ref + START]! + length] = cell;
  words[ref + LENGTH] = length + 1;
  return true;
}
