import { releaseCell } from "../../lifetime/death.ts";
import type { HeapState } from "../../lifetime/heap_state.ts";
import { type Atom, EMPTY, immediateCell } from "../../storage/atom_table.ts";
import { compactCells } from "../../storage/cell_arrays.ts";
import { findEntry } from "../../storage/entries.ts";
import type { Ref } from "../../storage/headers.ts";
import { KeyIndex } from "../../storage/key_index.ts";
import { ChangeLog, type Item, itemAt } from "./change_log.ts";
import { checkValue } from "./value.ts";

// Each entry of a dict or a set is `width` cells, the key first, in insertion order. A small
// container has no gaps, and is searched linearly. A large one also has a `KeyTable`.

/** Up to this many cells, a search is faster and smaller than an index. */
const MAX_SEARCHED_CELLS = 16;

/** What a large dict or set needs besides its cells. */
export class KeyTable extends KeyIndex {
  /** How many cells deleted entries have left empty. */
  gaps = 0;
  /** The first cell in use. Without it, a dict used as a queue would rescan its deleted entries. */
  first = 0;
  changeLog: ChangeLog | undefined = undefined;
}

type Table = KeyTable | undefined;

/** The table, unless it is out of date because a collection has cleared the container. */
export function currentTable({ store }: HeapState, ref: Ref, table: Table): Table {
  return store.length(ref) > MAX_SEARCHED_CELLS ? table : undefined;
}

/** The first cell of the key's entry in a live container, or -1. It throws if the key is unusable. */
export function findKey(
  state: HeapState,
  ref: Ref,
  width: number,
  table: Table,
  key: unknown,
): number {
  const { store, atoms } = state;
  if (typeof key === "string") return findEntry(store, atoms, ref, width, table, 0, key);
  const atom = key as Atom;
  const at = findEntry(
    store,
    atoms,
    ref,
    width,
    table,
    checkValue(state, key) || immediateCell(atom),
    atom,
  );
  if (at >= 0 || key !== 0) return at;
  // 0 and -0 are one key, but their cells differ.
  return findEntry(store, atoms, ref, width, table, immediateCell(-key), -key);
}

/**
 * Indexes the entry that has just been appended. Returns the table that the container now needs.
 */
export function noteAdded(state: HeapState, ref: Ref, width: number, table: Table): Table {
  const at = state.store.length(ref) - width;
  if (table === undefined || at === 0) return newTable(state, ref, width);
  table.add(state.store.cell(ref, at), at);
  return table;
}

/**
 * Removes an entry, for {@linkcode releaseEntry}. Returns the table that the container now needs.
 */
export function detachEntry(
  state: HeapState,
  ref: Ref,
  width: number,
  table: Table,
  at: number,
): Table {
  const { store, detachedCells } = state;
  table?.changeLog?.record(at);
  for (let i = at + width - 1; i >= at; i--) detachedCells.push(store.swapCell(ref, i, EMPTY));
  if (table && (table.gaps += width) <= store.length(ref) >> 1) {
    while (store.cell(ref, table.first) === EMPTY) table.first += width;
    return table;
  }
  table?.changeLog?.detach();
  compactCells(store, ref);
  return newTable(state, ref, width);
}

/** Releases the key, then the value. */
export function releaseEntry(state: HeapState, width: number): void {
  for (let i = 0; i < width; i++) releaseCell(state, state.detachedCells.pop()!);
}

/** The items as they are now, whatever happens to the container later. */
export function iterate(
  state: HeapState,
  ref: Ref,
  width: number,
  table: Table,
): IterableIterator<Item> {
  if (table === undefined) {
    return mapEntries(state, ref, width, (at) => itemAt(state, ref, width, at)).values();
  }
  if (!table.changeLog?.isOpen) table.changeLog = new ChangeLog(state, ref, width);
  return table.changeLog.iterate(table.first);
}

/** Calls `read` with the index of each entry's first cell, and returns the results. */
export function mapEntries<T>(
  { store }: HeapState,
  ref: Ref,
  width: number,
  read: (at: number) => T,
): T[] {
  const results: T[] = [];
  for (let at = 0; at < store.length(ref); at += width) {
    if (store.cell(ref, at) !== EMPTY) results.push(read(at));
  }
  return results;
}

function newTable({ store, atoms }: HeapState, ref: Ref, width: number): Table {
  return store.length(ref) > MAX_SEARCHED_CELLS
    ? new KeyTable(store, atoms, ref, width)
    : undefined;
}
