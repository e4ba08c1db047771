// Iterating over a dict or set as it was, without copying it first.
//
// While iterations are open, each change first adds what it overwrites to a chain. The container
// knows only the chain's end, so the part that no iterator needs is the JS engine's to free. Once
// the changes have cost as much as a copy would, one copy ends the chain.

import type { HeapState, Scope } from "../lifetime/heap_state.ts";
import { holdIn, holdRead } from "../lifetime/scope.ts";
import { EMPTY } from "../storage/atom_table.ts";
import type { Ref } from "../storage/headers.ts";
import type { Value } from "./gc_object.ts";
import { lend, peekAt, valueAt } from "./value.ts";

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

/** What the open iterations of one container need to know of its past. */
export class History {
  readonly #state: HeapState;
  readonly #ref: Ref;
  readonly width: number;
  latest: Change = { at: -1, item: undefined, next: undefined };
  /** False once no iteration reads the container any more. Then it need report no change. */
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

  /**
   * For an entry that is about to be deleted or given another value. Returns {@linkcode isOpen}.
   */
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

  /** The item after all the changes in the chain. */
  read(at: number): Item {
    if (this.#copy !== undefined) return this.#copy[at / this.width];
    if (this.#state.store.cell(this.#ref, at) === EMPTY) return GAP;
    const key = peekAt(this.#state, this.#ref, at);
    return this.width === 1 ? key : [key, peekAt(this.#state, this.#ref, at + 1)];
  }

  /** The item as the program gets it. Other readers may be given the same pair, so that is copied. */
  lend(item: Item): Item {
    const state = this.#state;
    return Array.isArray(item) ? [lend(state, item[0]), lend(state, item[1])] : lend(state, item);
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
  #history: History | undefined;
  #seen: Change;
  #overwritten: Map<number, Item> | undefined = undefined;
  #at: number;
  readonly #end: number;

  constructor(history: History, first: number, end: number) {
    this.#history = history;
    this.#seen = history.latest;
    this.#at = first;
    this.#end = end;
  }

  next(): IteratorResult<Item> {
    const history = this.#history;
    if (this.#seen.next !== undefined) this.#catchUp();
    while (history !== undefined && this.#at < this.#end) {
      const at = this.#at;
      this.#at += history.width;
      const item = this.#overwritten?.has(at) ? this.#overwritten.get(at) : history.read(at);
      if (item !== GAP) return { value: history.lend(item), done: false };
    }
    this.#history = undefined;
    history?.leave();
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

  // Like an array's iterator, it has no `return`, so that a loop can take up where another left
  // off, and it has `map`, `take` and the rest where the engine does.
  static {
    Object.setPrototypeOf(
      this.prototype,
      Object.getPrototypeOf(Object.getPrototypeOf([].values())),
    );
  }
}
