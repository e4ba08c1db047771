import { compactCells } from "./cell_arrays.ts";
import { EMPTY } from "./atom_table.ts";
import { indexOf, type Ref } from "./headers.ts";
import { ABSENT, IntTable } from "./int_table.ts";
import type { Store } from "./store.ts";

/** An index of a box's holds, so that dropping one takes constant time. An object may repeat. */
export class HoldIndex {
  readonly #store: Store;
  readonly #ref: Ref;
  readonly #last = new IntTable();
  /** The positions of one object form a ring, so that the first comes after the last. */
  readonly #next: number[] = [];
  #gaps = 0;

  /** No cell of the container may be empty. */
  constructor(store: Store, ref: Ref) {
    this.#store = store;
    this.#ref = ref;
    for (let at = 0; at < store.length(ref); at++) this.add(store.cell(ref, at));
  }

  /** This is false once the container has been cleared or compacted. */
  get isCurrent(): boolean {
    return this.#next.length === this.#store.length(this.#ref);
  }

  /** Adds the container's next cell to the index. */
  add(target: Ref): void {
    const next = this.#next;
    const at = next.length;
    const last = this.#last.get(indexOf(target));
    next.push(last === ABSENT ? at : next[last]!);
    if (last !== ABSENT) next[last] = at;
    this.#last.set(indexOf(target), at);
  }

  /** Empties the first cell that holds the target. Returns whether there was one. */
  remove(target: Ref): boolean {
    const next = this.#next;
    const last = this.#last.get(indexOf(target));
    if (last === ABSENT) return false;
    const first = next[last]!;
    if (first === last) this.#last.delete(indexOf(target));
    else next[last] = next[first]!;
    this.#store.setCell(this.#ref, first, EMPTY);
    if (++this.#gaps > next.length / 2) compactCells(this.#store, this.#ref);
    return true;
  }
}
