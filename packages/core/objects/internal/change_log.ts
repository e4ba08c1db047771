// Iterating over a dict or set as it was when the iteration began, without copying it first.
//
// While an iteration is open, each change appends the entry that it overwrites to a linked list.
// The container points only to the list's end, so JS frees the part that no iterator needs. Once
// the changes have cost as much as a copy would, the log takes a copy and stops recording.

import type { HeapState, Scope } from "../../lifetime/heap_state.ts";
import { holdIn, holdRead } from "../../lifetime/scope.ts";
import { EMPTY } from "../../storage/atom_table.ts";
import type { Ref } from "../../storage/headers.ts";
import type { Value } from "../gc_object.ts";
import { keepInScope, peekAt, valueAt } from "./value.ts";

/** An iterator keeps the changes that it has yet to pass in a `Map`, which has a limit. */
const MAX_CHANGES = 2 ** 23;

/** A set's member, or a dict's key and value. */
export type Item = Value | [Value, Value];

interface Change {
  readonly at: number;
  readonly item: Item;
  next: Change | undefined;
}

const GAP = Symbol("gap");

export function itemAt(state: HeapState, ref: Ref, width: number, at: number): Item {
  const key = valueAt(state, ref, at);
  return width === 1 ? key : [key, valueAt(state, ref, at + 1)];
}

/** The changes to one container since its open iterations began. */
export class ChangeLog {
  readonly #state: HeapState;
  readonly #ref: Ref;
  readonly width: number;
  latest: Change = { at: -1, item: undefined, next: undefined };
  /** This is false once no iteration reads the container, which then need not record changes. */
  isOpen = true;
  #copy: Item[] | undefined = undefined;
  #changesLeft: number;
  #readers = 0;
  /** The outermost scope in which an iteration began. It keeps what the container loses. */
  #scope: Scope | undefined = undefined;

  constructor(state: HeapState, ref: Ref, width: number) {
    this.#state = state;
    this.#ref = ref;
    this.width = width;
    this.#changesLeft = Math.min(state.store.length(ref) >> 2, MAX_CHANGES);
    state.weak.watch(ref, this);
  }

  /** The items as they are now. All cells before `first` are empty. */
  iterate(first: number): IterableIterator<Item> {
    const { scope } = this.#state;
    if (scope !== undefined) holdRead(this.#state, scope, this.#ref);
    if (!this.#scope?.isOpen) this.#scope = scope;
    this.#readers++;
    return new Reader(this, first, this.#state.store.length(this.#ref));
  }

  /** Saves an entry that is about to be deleted or overwritten. Returns {@linkcode isOpen}. */
  record(at: number): boolean {
    if (this.#changesLeft-- === 0) this.detach();
    if (!this.isOpen) return false;
    this.latest = this.latest.next = { at, item: this.#save(at), next: undefined };
    return true;
  }

  /** Takes a copy, since the cells are about to move or go. */
  detach(): void {
    if (!this.isOpen) return;
    const copy: Item[] = [];
    const length = this.#state.store.length(this.#ref);
    for (let at = 0; at < length; at += this.width) copy.push(this.#save(at));
    this.#copy = copy;
    this.#close();
  }

  /** The item as it is after all the recorded changes. */
  read(at: number): Item {
    if (this.#copy !== undefined) return this.#copy[at / this.width];
    if (this.#state.store.cell(this.#ref, at) === EMPTY) return GAP;
    const key = peekAt(this.#state, this.#ref, at);
    return this.width === 1 ? key : [key, peekAt(this.#state, this.#ref, at + 1)];
  }

  /**
   * The item as the program gets it. A pair is copied, since other iterators may get the same one.
   */
  keepInScope(item: Item): Item {
    const state = this.#state;
    return Array.isArray(item)
      ? [keepInScope(state, item[0]), keepInScope(state, item[1])]
      : keepInScope(state, item);
  }

  leave(): void {
    if (--this.#readers === 0 && this.isOpen) this.#close();
  }

  #save(at: number): Item {
    for (let i = 0; i < this.width && this.#scope?.isOpen; i++) {
      const cell = this.#state.store.cell(this.#ref, at + i);
      if (cell > 0) holdIn(this.#state, this.#scope, cell);
    }
    return this.read(at);
  }

  #close(): void {
    this.isOpen = false;
    this.#state.weak.unwatch(this.#ref);
  }
}

class Reader implements IterableIterator<Item> {
  #changeLog: ChangeLog | undefined;
  #seen: Change;
  #overwritten: Map<number, Item> | undefined = undefined;
  #at: number;
  readonly #end: number;

  constructor(changeLog: ChangeLog, first: number, end: number) {
    this.#changeLog = changeLog;
    this.#seen = changeLog.latest;
    this.#at = first;
    this.#end = end;
  }

  next(): IteratorResult<Item> {
    const changeLog = this.#changeLog;
    if (this.#seen.next !== undefined) this.#catchUp();
    while (changeLog !== undefined && this.#at < this.#end) {
      const at = this.#at;
      this.#at += changeLog.width;
      const item = this.#overwritten?.has(at) ? this.#overwritten.get(at) : changeLog.read(at);
      if (item !== GAP) return { value: changeLog.keepInScope(item), done: false };
    }
    this.#changeLog = undefined;
    changeLog?.leave();
    return { value: undefined, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  #catchUp(): void {
    for (let change = this.#seen.next; change !== undefined; change = change.next) {
      this.#seen = change;
      const { at, item } = change;
      if (at < this.#at || at >= this.#end || this.#overwritten?.has(at)) continue;
      (this.#overwritten ??= new Map()).set(at, item);
    }
  }

  // Like an array's iterator, this one has no `return`, so a second loop goes on where the first
  // stopped. It inherits `map`, `take` and the other iterator helpers, if the engine has them.
  static {
    Object.setPrototypeOf(
      this.prototype,
      Object.getPrototypeOf(Object.getPrototypeOf([].values())),
    );
  }
}
