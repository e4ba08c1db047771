import { die } from "../lifetime/death.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { assignAtom, assignObject } from "../storage/assignment.ts";
import { type Atom, EMPTY } from "../storage/atom_table.ts";
import type { Ref } from "../storage/headers.ts";
import { objectAt, refOn, type Value } from "./gc_object.ts";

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

/** A cell that owns a new reference to the value. It throws as {@linkcode checkValue} does. */
export function ownedCell(state: HeapState, value: Value): number {
  return isAtom(value) ? state.atoms.add(value) : takeObject(state, value);
}

/** Takes the new value, then releases the old, so that a finalizer sees the container's new state. */
export function assign(state: HeapState, ref: Ref, index: number, value: Value): void {
  const { store, atoms } = state;
  const dead = isAtom(value)
    ? assignAtom(store, atoms, ref, index, value)
    : assignObject(store, atoms, ref, index, takeObject(state, value));
  if (dead !== 0) die(state, dead);
}

function takeObject(state: HeapState, object: object): Ref {
  const ref = refOn(state, object);
  state.store.take(ref);
  return ref;
}

/** What a cell holds, borrowed. An empty cell reads as `undefined`. */
export function valueIn(state: HeapState, cell: number): Value {
  return cell > 0 ? objectAt(state, cell) : state.atoms.get(cell);
}

export function valueAt(state: HeapState, ref: Ref, index: number): Value {
  return valueIn(state, state.store.cell(ref, index));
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
