import { releaseCell } from "../lifetime/death.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { EMPTY } from "../storage/atom_table.ts";
import type { Ref } from "../storage/headers.ts";
import { type GcObject, liveRef, ownerOf, type Value } from "./gc_object.ts";
import { checkValue, ownedCell, valueAt } from "./value.ts";

/** Up to this many cells, a search is faster and smaller than an index. */
const MAX_SEARCHED_CELLS = 16;

export const NOT_FOUND = -1;

/**
 * Finds the entries of a dict or a set. An entry is `width` cells, the key first. Entries are in
 * insertion order, and a deleted one leaves empty cells until they are squeezed out.
 */
export class KeyTable {
  readonly #owner: GcObject;
  readonly #state: HeapState;
  readonly #width: number;
  #index: Map<Value, number> | undefined = undefined;

  constructor(owner: GcObject, width: number) {
    this.#owner = owner;
    this.#state = ownerOf(owner);
    this.#width = width;
  }

  get size(): number {
    const ref = liveRef(this.#owner);
    return this.#currentIndex(ref)?.size ?? this.positions().length;
  }

  /** The first cell of each entry. */
  positions(): number[] {
    const { store } = this.#state;
    const ref = liveRef(this.#owner);
    const positions: number[] = [];
    for (let at = 0; at < store.length(ref); at += this.#width) {
      if (store.cell(ref, at) !== EMPTY) positions.push(at);
    }
    return positions;
  }

  /** The first cell of the key's entry, or {@linkcode NOT_FOUND}. */
  find(key: Value): number {
    const state = this.#state;
    const ref = liveRef(this.#owner);
    checkValue(state, key);
    const index = this.#currentIndex(ref);
    if (index) return index.get(key) ?? NOT_FOUND;
    for (let at = 0; at < state.store.length(ref); at += this.#width) {
      if (state.store.cell(ref, at) === EMPTY) continue;
      const candidate = valueAt(state, ref, at);
      if (candidate === key || Object.is(candidate, key)) return at;
    }
    return NOT_FOUND;
  }

  /** Adds an entry for a key that {@linkcode find} has just missed. Returns its first cell. */
  add(key: Value): number {
    const { store } = this.#state;
    const ref = liveRef(this.#owner);
    const at = store.length(ref);
    store.resize(ref, at + this.#width);
    this.#index?.set(key, at);
    store.setCell(ref, at, ownedCell(this.#state, key));
    return at;
  }

  /** Removes the key's entry, then releases the key and the value. */
  delete(key: Value): boolean {
    const at = this.find(key);
    if (at === NOT_FOUND) return false;
    const state = this.#state;
    const { store, detachedCells } = state;
    const ref = liveRef(this.#owner);
    for (let i = at + this.#width - 1; i >= at; i--) {
      detachedCells.push(store.cell(ref, i));
      store.setCell(ref, i, EMPTY);
    }
    this.#index?.delete(key);
    if (!this.#index || this.#index.size * this.#width < store.length(ref) / 2) this.#squeeze(ref);
    for (let i = 0; i < this.#width; i++) releaseCell(state, detachedCells.pop()!);
    return true;
  }

  #squeeze(ref: Ref): void {
    const { store } = this.#state;
    let length = 0;
    for (const at of this.positions()) {
      for (let i = 0; i < this.#width; i++) store.setCell(ref, length++, store.cell(ref, at + i));
    }
    store.resize(ref, length);
    this.#index = undefined;
  }

  /** Clearing leaves no cells, so the next look-up drops an index that it made stale. */
  #currentIndex(ref: Ref): Map<Value, number> | undefined {
    if (this.#state.store.length(ref) <= MAX_SEARCHED_CELLS) return this.#index = undefined;
    return this.#index ??= new Map(
      this.positions().map((at) => [valueAt(this.#state, ref, at), at]),
    );
  }
}
