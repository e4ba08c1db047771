import { type Atom, type AtomTable, isEntry } from "./atom_table.ts";
import type { Ref } from "./headers.ts";
import { IntTable } from "./int_table.ts";
import type { Store } from "./store.ts";

/** Half of what a `Map` holds in V8. */
const MAX_MAP_SIZE = 2 ** 23;

/**
 * Where the keys of a large dict or set are. Nothing is ever deleted from it: a deleted entry's
 * cells stay empty until they are squeezed out, and then a new index is made.
 */
export class KeyIndex {
  readonly #store: Store;
  readonly #atoms: AtomTable;
  readonly #ref: Ref;
  /** Objects and immediate atoms. */
  #byCell: IntTable | undefined = undefined;
  /** The other atoms, since only the engine can hash a string without reading it. */
  #byAtom: Map<Atom, number> | undefined = undefined;
  #fullMaps: Map<Atom, number>[] | undefined = undefined;
  readonly #expected: number;

  /** Indexes every `stride`th cell of the container. None may be empty. */
  constructor(store: Store, atoms: AtomTable, ref: Ref, stride: number) {
    this.#store = store;
    this.#atoms = atoms;
    this.#ref = ref;
    this.#expected = 2 * store.length(ref) / stride;
    for (let at = 0; at < store.length(ref); at += stride) this.add(store.cell(ref, at), at);
  }

  add(cell: number, at: number): void {
    if (isEntry(cell)) this.#addAtom(this.#atoms.get(cell), at);
    else (this.#byCell ??= new IntTable(this.#expected)).set(cell > 0 ? cell >> 3 : cell, at);
  }

  /** The position of an object or an immediate atom, or -1. */
  findCell(cell: number): number {
    if (this.#byCell === undefined) return -1;
    const at = this.#byCell.get(cell > 0 ? cell >> 3 : cell);
    return at >= 0 && this.#store.cell(this.#ref, at) !== 0 ? at : -1;
  }

  /** The position of any other atom, or -1. */
  findAtom(atom: Atom): number {
    let at = this.#byAtom?.get(atom);
    if (at === undefined && this.#fullMaps !== undefined) at = this.#findInFullMaps(atom);
    return at !== undefined && this.#store.cell(this.#ref, at) !== 0 ? at : -1;
  }

  #addAtom(atom: Atom, at: number): void {
    const map = (this.#byAtom ??= new Map()).set(atom, at);
    if (map.size < MAX_MAP_SIZE) return;
    (this.#fullMaps ??= []).push(map);
    this.#byAtom = undefined;
  }

  #findInFullMaps(atom: Atom): number | undefined {
    return this.#fullMaps!.findLast((map) => map.has(atom))?.get(atom);
  }
}
