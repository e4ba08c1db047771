/** A value that refers to nothing and is not counted, like Python's `int`, `str` and `None`. */
export type Atom = string | number | bigint | boolean | symbol | null | undefined;

/** The cell of an unset slot or a deleted entry. Positive cells are objects, negative ones atoms. */
export const EMPTY = 0;
const NULL = -1;
const UNDEFINED = -2;
const FIRST_ENTRY = -3;
const NO_ENTRY = -1;

/** Gives primitives a place outside the typed arrays, and a negative cell that names it. */
export class AtomTable {
  /** A vacant entry holds the position of the next vacant one. */
  #entries: Atom[] = [];
  #firstVacant = NO_ENTRY;
  #used = 0;
  #removedSinceTrim = 0;

  add(atom: Atom): number {
    if (atom === null) return NULL;
    if (atom === undefined) return UNDEFINED;
    let index = this.#firstVacant;
    if (index === NO_ENTRY) index = this.#entries.length;
    else this.#firstVacant = this.#entries[index] as number;
    this.#entries[index] = atom;
    this.#used++;
    return FIRST_ENTRY - index;
  }

  get(cell: number): Atom {
    if (cell <= FIRST_ENTRY) return this.#entries[FIRST_ENTRY - cell];
    return cell === NULL ? null : undefined;
  }

  remove(cell: number): void {
    if (cell > FIRST_ENTRY) return;
    this.#entries[FIRST_ENTRY - cell] = this.#firstVacant;
    this.#firstVacant = FIRST_ENTRY - cell;
    this.#used--;
    this.#removedSinceTrim++;
  }

  /** If most entries are vacant, drops those at the end. */
  trim(): void {
    if (this.#used === 0) [this.#entries, this.#firstVacant] = [[], NO_ENTRY];
    const entries = this.#entries;
    if (this.#used >= entries.length / 4 || this.#removedSinceTrim < entries.length / 8) return;
    this.#removedSinceTrim = 0;
    for (let index = this.#firstVacant; index !== NO_ENTRY;) {
      const next = entries[index] as number;
      entries[index] = undefined;
      index = next;
    }
    entries.length = entries.findLastIndex((atom) => atom !== undefined) + 1;
    this.#firstVacant = NO_ENTRY;
    for (let index = entries.length - 1; index >= 0; index--) {
      if (entries[index] !== undefined) continue;
      entries[index] = this.#firstVacant;
      this.#firstVacant = index;
    }
  }
}
