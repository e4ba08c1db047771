import { die, endHold, hold } from "../../lifetime/death.ts";
import type { HeapState } from "../../lifetime/heap_state.ts";
import { holdRead } from "../../lifetime/scope.ts";
import { assignAtom, assignObject } from "../../storage/assignment.ts";
import { type Atom, EMPTY } from "../../storage/atom_table.ts";
import type { Ref } from "../../storage/headers.ts";
import { addressOf, GcObject, isAlive, objectAt, refOn, type Value } from "../gc_object.ts";

const ARRAY_ITERATOR = Array.prototype[Symbol.iterator];

export function isAtom(value: unknown): value is Atom {
  return value === null || (typeof value !== "object" && typeof value !== "function");
}

/** Throws unless this heap's containers can hold the value. Returns its address, 0 for an atom. */
export function checkValue(state: HeapState, value: unknown): Ref {
  return isAtom(value) ? 0 : refOn(state, value as object);
}

/** Checks every item before anything changes, so that one bad item leaks none of the others. */
export function checkValues<T>(state: HeapState, items: Iterable<T>): readonly T[] {
  const values = asArray(items);
  for (let i = 0; i < values.length; i++) checkValue(state, values[i]);
  state.atoms.checkRoom(values.length);
  return values;
}

/** Like {@linkcode checkValues}, for the entries of a dict. */
export function checkPairs<Pair>(state: HeapState, entries: Iterable<Pair>): readonly Pair[] {
  const pairs = asArray(entries);
  for (let i = 0; i < pairs.length; i++) checkPair(state, pairs[i]);
  state.atoms.checkRoom(2 * pairs.length);
  return pairs;
}

function checkPair(state: HeapState, pair: unknown): void {
  if (!Array.isArray(pair) || pair.length !== 2) {
    throw new TypeError("a dict is made from [key, value] pairs, such as Object.entries() gives");
  }
  checkValue(state, pair[0]);
  checkValue(state, pair[1]);
}

/** The items, copied unless they are a plain array already. */
export function asArray<T>(items: Iterable<T>): readonly T[] {
  return Array.isArray(items) && items[Symbol.iterator] === ARRAY_ITERATOR ? items : [...items];
}

/** A cell that owns a new reference to the value. It throws as {@linkcode checkValue} does. */
export function ownedCell(state: HeapState, value: unknown): number {
  return isAtom(value) ? state.atoms.add(value) : takeObject(state, value as object);
}

/** Takes the new value, then releases the old, so that a finalizer sees the container's new state. */
export function assign(state: HeapState, ref: Ref, index: number, value: unknown): void {
  const { store, atoms } = state;
  const dead = isAtom(value)
    ? assignAtom(store, atoms, ref, index, value)
    : assignObject(store, atoms, ref, index, takeObject(state, value as object));
  if (dead !== 0) die(state, dead);
}

function takeObject(state: HeapState, object: object): Ref {
  const ref = refOn(state, object);
  state.store.take(ref);
  return ref;
}

/** What a cell holds, for the program: an open scope keeps it alive. Empty reads as `undefined`. */
export function valueIn(state: HeapState, cell: number): Value {
  if (cell <= 0) return state.atoms.get(cell);
  if (state.scope !== undefined) holdRead(state, state.scope, cell);
  return objectAt(state, cell);
}

export function valueAt(state: HeapState, ref: Ref, index: number): Value {
  return valueIn(state, state.store.cell(ref, index));
}

/** What a cell holds, for the heap's own use: no scope keeps it. */
export function peekAt(state: HeapState, ref: Ref, index: number): Value {
  const cell = state.store.cell(ref, index);
  return cell > 0 ? objectAt(state, cell) : state.atoms.get(cell);
}

/** Makes an open scope hold a live value that the program gets from somewhere other than a cell. */
export function keepInScope<T>(state: HeapState, value: T): T {
  if (state.scope !== undefined && value instanceof GcObject && isAlive(value)) {
    holdRead(state, state.scope, addressOf(value));
  }
  return value;
}

/** Runs `action`, which may run any code, while the values cannot be freed. */
export function holding<T>(state: HeapState, values: readonly unknown[], action: () => T): T {
  const held = values.map((value) => checkValue(state, value)).filter((ref) => ref !== 0);
  for (const ref of held) hold(state, ref);
  try {
    return action();
  } finally {
    for (const ref of held) endHold(state, ref);
  }
}

/** Whether the value is an atom or a live object. */
export function isUsable(value: unknown): boolean {
  return !(value instanceof GcObject) || isAlive(value);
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
