import type { Atom } from "../objects/value.ts";

/** The cell of an unset slot or a deleted entry. Positive cells are objects, negative ones atoms. */
export const EMPTY = 0;
const NULL = -1;
const UNDEFINED = -2;
const FIRST_ENTRY = -3;

/** Gives primitives a place outside the typed arrays, and a negative cell that names it. */
export class AtomTable {
  #entries: Atom[] = [];
  #vacant: number[] = [];

  add(atom: Atom): number {
    if (atom === null) return NULL;
    if (atom === undefined) return UNDEFINED;
    const index = this.#vacant.pop() ?? this.#entries.length;
    this.#entries[index] = atom;
    return FIRST_ENTRY - index;
  }

  get(cell: number): Atom {
    if (cell <= FIRST_ENTRY) return this.#entries[FIRST_ENTRY - cell];
    return cell === NULL ? null : undefined;
  }

  remove(cell: number): void {
    if (cell > FIRST_ENTRY) return;
    this.#entries[FIRST_ENTRY - cell] = undefined;
    this.#vacant.push(FIRST_ENTRY - cell);
  }

  /** Drops the vacant entries at the end. */
  trim(): void {
    const entries = this.#entries;
    if (this.#vacant.length <= entries.length / 2) return;
    let length = entries.length;
    while (length > 0 && entries[length - 1] === undefined) length--;
    entries.length = length;
    this.#vacant = this.#vacant.filter((index) => index < length);
  }
}
