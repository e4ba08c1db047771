import { MemoryError } from "./memory_error.ts";
import { PagedArray } from "./paged_array.ts";

/** A value that refers to nothing and is not counted, like Python's `int`, `str` and `None`. */
export type Atom = string | number | bigint | boolean | symbol | null | undefined;

/**
 * The cell of an unset slot or a deleted entry. Positive cells are objects, negative ones atoms.
 */
export const EMPTY = 0;
const NULL = -1;
const UNDEFINED = -2;
const TRUE = -3;
const FALSE = -4;
const FIRST_ENTRY = -5;
/** A cell below this encodes an integer. Every cell stays a small integer (V8's Smi). */
const LAST_ENTRY = -(2 ** 29);
const ZERO = -3 * 2 ** 28;
const NO_ENTRY = -1;
/** Many more entries would exceed a JS engine's usual memory limit, which ends the process. */
const MAX_ENTRIES = 80_000_000;

/**
 * The cell that encodes the atom, or {@linkcode EMPTY} if it needs an entry in the table. -0 does.
 */
export function immediateCell(atom: Atom): number {
  if (typeof atom !== "number") return typeof atom === "string" ? 0 : constantCell(atom);
  return atom << 3 >> 3 === atom && !Object.is(atom, -0) ? ZERO + atom | 0 : 0;
}

function constantCell(atom: Atom): number {
  if (atom === null) return NULL;
  if (atom === undefined) return UNDEFINED;
  return atom === true ? TRUE : atom === false ? FALSE : 0;
}

/** Whether the cell points into the table. Two such cells may differ and hold equal atoms. */
export function isEntry(cell: number): boolean {
  return cell <= FIRST_ENTRY && cell >= LAST_ENTRY;
}

/**
 * Stores the strings, floats and other atoms that fit in no cell. A negative cell points to each.
 */
export class AtomTable {
  /** A vacant entry holds the position of the next vacant one. */
  readonly #entries = new PagedArray<Atom>();
  #length = 0;
  #firstVacant = NO_ENTRY;
  #used = 0;
  #removedSinceTrim = 0;

  add(atom: Atom): number {
    return immediateCell(atom) || this.#occupy(atom);
  }

  /** Like {@linkcode add} and then {@linkcode remove}, but it reuses the old cell's entry. */
  replace(old: number, atom: Atom): number {
    const cell = immediateCell(atom);
    if (!isEntry(old)) return cell || this.#occupy(atom);
    if (cell === 0) this.#entries.set(FIRST_ENTRY - old, atom);
    else this.#vacate(FIRST_ENTRY - old);
    return cell || old;
  }

  get(cell: number): Atom {
    if (cell < LAST_ENTRY) return cell - ZERO;
    if (cell <= FIRST_ENTRY) return this.#entries.get(FIRST_ENTRY - cell);
    return cell === NULL ? null : cell <= TRUE ? cell === TRUE : undefined;
  }

  remove(cell: number): void {
    if (cell >= LAST_ENTRY && cell <= FIRST_ENTRY) this.#vacate(FIRST_ENTRY - cell);
  }

  holdsString(cell: number, text: string): boolean {
    if (cell < LAST_ENTRY || cell > FIRST_ENTRY) return false;
    const entry = this.#entries.get(FIRST_ENTRY - cell);
    return typeof entry === "string" && entry === text;
  }

  /** Searches every `stride`th cell for an entry that equals the atom. Returns its index, or -1. */
  search(atom: Atom, cells: Int32Array, start: number, length: number, stride: number): number {
    if (typeof atom !== "string") return this.#searchOther(atom, cells, start, length, stride);
    const entries = this.#entries;
    for (let at = 0; at < length; at += stride) {
      const cell = cells[start + at]!;
      if (cell < LAST_ENTRY || cell > FIRST_ENTRY) continue;
      // V8 makes this a pointer comparison for as long as it has seen only interned strings here.
      const entry = entries.get(FIRST_ENTRY - cell);
      if (typeof entry === "string" && entry === atom) return at;
    }
    return -1;
  }

  /** Throws unless that many more atoms fit, for a change that must not fail halfway. */
  checkRoom(count: number): void {
    if (this.#used + count > MAX_ENTRIES) throw full();
  }

  /** If most entries are vacant, drops those at the end. */
  trim(): void {
    const entries = this.#entries;
    if (this.#used === 0) [this.#length, this.#firstVacant] = [0, NO_ENTRY];
    else if (this.#used >= this.#length / 4 || this.#removedSinceTrim < this.#length / 8) return;
    this.#removedSinceTrim = 0;
    for (let index = this.#firstVacant; index !== NO_ENTRY;) {
      const next = entries.get(index) as number;
      entries.set(index, undefined);
      index = next;
    }
    while (this.#length > 0 && entries.get(this.#length - 1) === undefined) this.#length--;
    entries.truncate(this.#length);
    this.#firstVacant = NO_ENTRY;
    for (let index = this.#length - 1; index >= 0; index--) {
      if (entries.get(index) !== undefined) continue;
      entries.set(index, this.#firstVacant);
      this.#firstVacant = index;
    }
  }

  /** Searches for an atom that is no string. It compares as a `Map` does, so NaN equals NaN. */
  #searchOther(
    atom: Atom,
    cells: Int32Array,
    start: number,
    length: number,
    stride: number,
  ): number {
    for (let at = 0; at < length; at += stride) {
      const cell = cells[start + at]!;
      if (isEntry(cell) && (this.get(cell) === atom || Object.is(this.get(cell), atom))) return at;
    }
    return -1;
  }

  #occupy(atom: Atom): number {
    let index = this.#firstVacant;
    if (index === NO_ENTRY) index = this.#addEntry();
    else this.#firstVacant = this.#entries.get(index) as number;
    this.#entries.set(index, atom);
    this.#used++;
    return FIRST_ENTRY - index;
  }

  #addEntry(): number {
    this.checkRoom(1);
    this.#entries.reserve(this.#length + 1);
    return this.#length++;
  }

  #vacate(index: number): void {
    this.#entries.set(index, this.#firstVacant);
    this.#firstVacant = index;
    this.#used--;
    this.#removedSinceTrim++;
  }
}

function full(): MemoryError {
  return new MemoryError(
    `the heap's containers are full: they hold at most ${MAX_ENTRIES} strings and other atoms, ` +
      "besides small integers, booleans, null and undefined",
  );
}
