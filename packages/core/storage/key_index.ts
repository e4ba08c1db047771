import { type Atom, type AtomTable, isEntry } from "./atom_table.ts";
import type { Ref } from "./headers.ts";
import { IntTable } from "./int_table.ts";
import type { Store } from "./store.ts";

/** Half of what a `Map` holds in V8. */
const MAX_MAP_SIZE = 2 ** 23;
/** Hashing a longer string costs more than a `Map` lookup, since V8 caches a string's own hash. */
const MAX_HASHED_LENGTH = 10;
/** A random seed prevents hash flooding. No visible order depends on it. */
const SEED = Math.random() * 2 ** 30 | 0;

/**
 * The position of each key of a large dict or set. Nothing is deleted from the index: a deleted
 * entry's cells stay empty until the container is compacted, and then a new index is made.
 */
export class KeyIndex {
  readonly #store: Store;
  readonly #atoms: AtomTable;
  readonly #ref: Ref;
  readonly #expected: number;
  /** Objects and immediate atoms. */
  #byCell: IntTable | undefined = undefined;
  /** Short strings, one for each hash. */
  #byHash: IntTable | undefined = undefined;
  /** All other atoms. There are several maps because one has a limit. New keys go in the last. */
  #maps: Map<Atom, number>[] | undefined = undefined;

  /** Indexes every `stride`th cell of the container. None may be empty. */
  constructor(store: Store, atoms: AtomTable, ref: Ref, stride: number) {
    this.#store = store;
    this.#atoms = atoms;
    this.#ref = ref;
    this.#expected = store.length(ref) / stride;
    for (let at = 0; at < store.length(ref); at += stride) this.add(store.cell(ref, at), at);
  }

  add(cell: number, at: number): void {
    if (isEntry(cell)) this.#addAtom(this.#atoms.get(cell), at);
    else (this.#byCell ??= new IntTable(this.#expected)).set(cell > 0 ? cell >> 3 : cell, at);
  }

  /** The latest position of an object or an immediate atom, or -1. */
  findCell(cell: number): number {
    return this.#byCell === undefined ? -1 : this.#byCell.get(cell > 0 ? cell >> 3 : cell);
  }

  /** The latest position of any other atom, or -1. The container's cells begin at `start`. */
  findAtom(atom: Atom, cells: Int32Array, start: number): number {
    if (isShort(atom) && this.#byHash !== undefined) {
      const at = this.#byHash.get(hash(atom));
      if (at >= 0 && this.#atoms.holdsString(cells[start + at]!, atom)) return at;
    }
    const maps = this.#maps;
    if (maps === undefined) return -1;
    for (let i = maps.length - 1; i >= 0; i--) {
      const at = maps[i]!.get(atom);
      if (at !== undefined) return at;
    }
    return -1;
  }

  #addAtom(atom: Atom, at: number): void {
    if (isShort(atom)) {
      const byHash = this.#byHash ??= new IntTable(this.#expected);
      const key = hash(atom);
      const rival = byHash.get(key);
      if (rival < 0 || this.#store.cell(this.#ref, rival) === 0) return byHash.set(key, at);
    }
    const maps = this.#maps ??= [new Map()];
    if (maps[maps.length - 1]!.set(atom, at).size === MAX_MAP_SIZE) maps.push(new Map());
  }
}

function isShort(atom: Atom): atom is string {
  return typeof atom === "string" && atom.length <= MAX_HASHED_LENGTH;
}

/** FNV-1a, cut to a small integer that is not 0. */
function hash(text: string): number {
  let sum = SEED;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x1000193);
  return (sum ^ sum >>> 30) & 0x3fffffff || 1;
}
