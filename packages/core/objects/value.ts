import { releaseCell } from "../lifetime/death.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { type Atom, EMPTY, immediateCell } from "../storage/atom_table.ts";
import type { Ref } from "../storage/headers.ts";
import { addressIfAny, objectAt, refOn, type Value } from "./gc_object.ts";

const ARRAY_ITERATOR = Array.prototype[Symbol.iterator];

export function isAtom(value: unknown): value is Atom {
  return value === null || (typeof value !== "object" && typeof value !== "function");
}

/** Throws unless this heap's containers can hold the value. Returns its address, 0 for an atom. */
export function checkValue(state: HeapState, value: unknown): Ref {
  return isAtom(value) ? 0 : refOn(state, value as object);
}

/** Checks them all before anything changes, so that one bad item leaks none of the others. */
export function checkValues(state: HeapState, items: Iterable<Value>): readonly Value[] {
  const values = asArray(items);
  for (let i = 0; i < values.length; i++) checkValue(state, values[i]);
  state.atoms.checkRoom(values.length);
  return values;
}

/** The items, copied unless they are a plain array already. */
export function asArray<T>(items: Iterable<T>): readonly T[] {
  return Array.isArray(items) && items[Symbol.iterator] === ARRAY_ITERATOR ? items : [...items];
}

/** For storage/entries.ts: the address that the value claims, its immediate cell, or 0. */
export function claimedCell(value: Value): number {
  if (typeof value === "object" && value !== null) return addressIfAny(value);
  return immediateCell(value);
}

/** A cell that owns a new reference to the value. It throws as {@linkcode checkValue} does. */
export function ownedCell(state: HeapState, value: Value): number {
  if (typeof value !== "object" || value === null) return atomCell(state, value);
  const ref = refOn(state, value);
  state.store.take(ref);
  return ref;
}

function atomCell(state: HeapState, value: Atom): number {
  checkValue(state, value);
  return state.atoms.add(value);
}

/** What a cell holds, borrowed. An empty cell reads as `undefined`. */
export function valueIn(state: HeapState, cell: number): Value {
  return cell > 0 ? objectAt(state, cell) : state.atoms.get(cell);
}

export function valueAt(state: HeapState, ref: Ref, index: number): Value {
  return valueIn(state, state.store.cell(ref, index));
}

/** Releases the old cell last, so that a finalizer sees the container in its new state. */
export function replaceCell(state: HeapState, ref: Ref, index: number, cell: number): void {
  const old = state.store.swapCell(ref, index, cell);
  if (old !== 0) releaseCell(state, old);
}

/** Visits a copy of the cells, in traversal order, so that `visit` may change the container. */
export function visitCells(state: HeapState, ref: Ref, visit: (value: Value) => void): void {
  const values: Value[] = [];
  for (let step = 0; step < state.store.length(ref); step++) {
    const cell = state.store.edge(ref, step);
    if (cell !== EMPTY) values.push(valueIn(state, cell));
  }
  for (const value of values) visit(value);
}
